;;; eq-mode.el --- Edit .eq files, checked by cclsp -*- lexical-binding: t -*-

;; Package-Requires: ((emacs "28.1"))
;; Version: 0.1.0

;;; Commentary:

;; Highlighting and indentation for .eq files, and the set-up that lets Eglot start `cclsp serve'.

;;; Code:

(require 'seq)

(defvar eq-mode-syntax-table
  (let ((table (make-syntax-table)))
    (mapc (lambda (sign) (modify-syntax-entry sign "." table)) "+-*\\<=>&|\"$%¬→⇒⟹↔⇔∧∨∀∃⊤⊥≈≠≉≤≥◁⊲◃")
    (dolist (pair '("⟨⟩" "〈〉"))
      (modify-syntax-entry (aref pair 0) (string ?\( (aref pair 1)) table)
      (modify-syntax-entry (aref pair 1) (string ?\) (aref pair 0)) table))
    (modify-syntax-entry ?' "_" table)
    (modify-syntax-entry ?# "<" table)
    (modify-syntax-entry ?/ ". 12" table)
    (modify-syntax-entry ?\n ">" table)
    table))

;; A test holds these words and signs to the terminals of grammar/eq.lark.
(defvar eq-font-lock-keywords
  `((,(rx symbol-start (or "assume" "goal" "let" "problem" "if" "then" "else"
                           "and" "or" "not" "forall" "exists" "distinct"
                           (seq "expect" (opt (+ blank) (or "sat" "unsat"))))
          symbol-end)
     . font-lock-keyword-face)
    ;; Elsewhere the words of these two rules are names.
    (,(rx symbol-start "assume" (+ blank) (opt (+ (or word (syntax symbol))) (* blank) ":" (* blank))
          (group (or "integers" "reals" "uninterpreted")) (* blank) (or eol (any ";}#") "//"))
     1 font-lock-keyword-face)
    (,(rx (or bol (any ";{}")) (* blank)
          (or (seq (group-n 1 "procedure") (+ blank) (or word "_"))
              (seq (group-n 1 (or "repeat" "return")) symbol-end)))
     1 font-lock-keyword-face)
    (,(rx symbol-start (or "cons" "car" "cdr" "atom" "select" "store") symbol-end)
     . font-lock-builtin-face)
    (,(rx (or (seq symbol-start (or "true" "false" (seq (+ digit) (opt "." (+ digit)))) symbol-end) (any "⊤⊥")))
     . font-lock-constant-face)
    (,(rx symbol-start "import" symbol-end) . font-lock-warning-face)
    (,(rx (group (+ (or word (syntax symbol)))) (* blank) ":" (not "="))
     1 font-lock-function-name-face)
    (,(rx (or (any "-+*/%\\^<=>!~&|↔⇔→⇒⟹∨∧¬∀∃≈≠≉≤≥◁⊲◃") ":=")) . font-lock-type-face)))

(defun eq-indent-line ()
  "Indent the line by two columns for each open bracket."
  (interactive)
  (let ((depth (save-excursion
                 (back-to-indentation)
                 (- (car (syntax-ppss)) (if (looking-at "[])}]") 1 0)))))
    (if (> (current-column) (current-indentation))
        (save-excursion (indent-line-to (* 2 (max depth 0))))
      (indent-line-to (* 2 (max depth 0))))))

(defun eq-indent-closing-brace ()
  "Indent the line if a brace has just been typed at its start."
  (when (and electric-indent-mode (looking-back "^\\s-*}" (line-beginning-position)))
    (eq-indent-line)))

(declare-function eglot-current-server "eglot")
(declare-function eglot--TextDocumentPositionParams "eglot")
(declare-function jsonrpc-request "jsonrpc")

(defun eq-show (trace)
  "Show the explanation of the claim at point, or if TRACE its trace, in a help window."
  (let* ((server (or (and (featurep 'eglot) (eglot-current-server))
                     (user-error "The server is not running: try M-x eglot")))
         (place (eglot--TextDocumentPositionParams))
         (answer (or (jsonrpc-request server :cclsp/explanation (append place (and trace '(:trace t)))
                                      :deferred :cclsp/explanation :timeout 60)
                     (user-error "There is no claim or assumption here"))))
    (with-help-window "*cclsp*"
      (princ (concat (plist-get answer :headline) "\n\n"))
      (seq-doseq (line (plist-get answer (if trace :trace :lines)))
        (princ (make-string (* 2 (or (plist-get line :indent) 0)) ?\s))
        (princ (concat (plist-get line :text) "\n"))))))

(defun eq-explain ()
  "Show the proof or counterexample of the claim at point."
  (interactive)
  (eq-show nil))

(defun eq-trace ()
  "Show the textbook procedure at work on the claim at point."
  (interactive)
  (eq-show t))

(defvar eq-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "C-c C-e") #'eq-explain)
    (define-key map (kbd "C-c C-t") #'eq-trace)
    map))

;;;###autoload
(define-derived-mode eq-mode prog-mode "Eq"
  "Major mode for .eq files."
  (setq-local comment-start "# "
              comment-start-skip "\\(?:#+\\|//+\\)\\s-*"
              font-lock-defaults '(eq-font-lock-keywords)
              indent-line-function #'eq-indent-line
              indent-tabs-mode nil
              ;; RET indents the new line, and leaves the old one as it was typed.
              electric-indent-inhibit t)
  (add-hook 'post-self-insert-hook #'eq-indent-closing-brace nil t))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.eq\\'" . eq-mode))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(eq-mode "cclsp" "serve")))

(provide 'eq-mode)
;;; eq-mode.el ends here
