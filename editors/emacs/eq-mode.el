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

;; Emacs has no lookaround, so these two look at a word's neighbours themselves.
(defun eq-keyword-here-p (start is-clause)
  "Whether the word from START to point starts a step, or if IS-CLAUSE a clause."
  (save-match-data
    (and (not (looking-at (rx (* blank) (or ":=" "," (seq "[" (* (not (any ";{}\n"))) "]" (* blank) ":=")))))
         (save-excursion
           (goto-char start)
           (skip-chars-backward " \t")
           (or (bolp)
               (memq (char-before) '(?\; ?{ ?}))
               ;; On its head's line, a clause follows an operand, where no name can stand.
               (and is-clause
                    (or (memq (char-syntax (char-before)) '(?w ?_ ?\))) (memq (char-before) '(?⊤ ?⊥)))
                    (not (member (buffer-substring (point) (progn (skip-syntax-backward "w_") (point)))
                                 '("assume" "goal" "expect" "sat" "unsat" "let" "problem" "procedure"
                                   "if" "then" "else" "and" "or" "not" "forall" "exists" "return" "while"
                                   "assert" "requires" "ensures" "invariant" "decreases")))))))))

(defun eq-match-contract-keyword (limit)
  "Find the next keyword of a contract or a loop before LIMIT."
  (let (found)
    (while (and (not found)
                (re-search-forward (rx symbol-start
                                       (or (group (or "requires" "ensures" "invariant" "decreases"))
                                           "assert" "break" "continue")
                                       symbol-end)
                                   limit t))
      (setq found (eq-keyword-here-p (match-beginning 0) (match-beginning 1))))
    found))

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
              (seq (group-n 1 (or "repeat" "return" "while")) symbol-end)))
     1 font-lock-keyword-face)
    (eq-match-contract-keyword . font-lock-keyword-face)
    (,(rx symbol-start (or "cons" "car" "cdr" "atom" "select" "store") symbol-end)
     . font-lock-builtin-face)
    (,(rx (or (seq symbol-start (or "true" "false" (seq (+ digit) (opt "." (+ digit)))) symbol-end) (any "⊤⊥")))
     . font-lock-constant-face)
    (,(rx symbol-start "import" symbol-end) . font-lock-warning-face)
    (,(rx (group (+ (or word (syntax symbol)))) (* blank) ":" (not "="))
     1 font-lock-function-name-face)
    (,(rx (or (any "-+*/%\\^<=>!~&|↔⇔→⇒⟹∨∧¬∀∃≈≠≉≤≥◁⊲◃") ":=")) . font-lock-type-face)))

(defun eq-among-clauses-p ()
  "Whether the line is after a `procedure' or a `while' whose brace has not come."
  (save-excursion
    (let ((left 100) (case-fold-search nil))
      (while (and (> left 0) (zerop (forward-line -1))
                  (not (looking-at (rx (* (or (not (any "#/\n")) (seq "/" (not (any "/\n"))))) (any "{}")))))
        (setq left (if (looking-at (rx (* blank) (or (seq "procedure" (+ blank) (or word "_"))
                                                     (seq "while" symbol-end))))
                       -1
                     (1- left))))
      (< left 0))))

(defun eq-indent-line ()
  "Indent the line by two columns for each open bracket, and two more among clauses."
  (interactive)
  (let ((depth (save-excursion
                 (back-to-indentation)
                 (+ (car (syntax-ppss))
                    (cond ((looking-at "[])}]") -1)
                          ((and (not (looking-at "{")) (eq-among-clauses-p)) 1)
                          (t 0))))))
    (if (> (current-column) (current-indentation))
        (save-excursion (indent-line-to (* 2 (max depth 0))))
      (indent-line-to (* 2 (max depth 0))))))

(defun eq-indent-brace ()
  "Indent the line if a brace has just been typed at its start."
  (when (and electric-indent-mode (looking-back "^\\s-*[{}]" (line-beginning-position)))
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
  (add-hook 'post-self-insert-hook #'eq-indent-brace nil t))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.eq\\'" . eq-mode))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(eq-mode "cclsp" "serve")))

(provide 'eq-mode)
;;; eq-mode.el ends here
