;;; eq-mode.el --- Edit .eq files, checked by cclsp -*- lexical-binding: t -*-

;; Package-Requires: ((emacs "28.1"))
;; Version: 0.1.0

;;; Commentary:

;; Highlighting for .eq files, and the set-up that lets Eglot start `cclsp serve'.

;;; Code:

(defvar eq-mode-syntax-table
  (let ((table (make-syntax-table)))
    (mapc (lambda (sign) (modify-syntax-entry sign "." table)) "+-*\\<=>&|\"$%¬→⇒⟹↔⇔∧∨∀∃⊤⊥≈≠≉≤≥")
    (modify-syntax-entry ?' "_" table)
    (modify-syntax-entry ?# "<" table)
    (modify-syntax-entry ?/ ". 12" table)
    (modify-syntax-entry ?\n ">" table)
    table))

;; A test holds these words and signs to the terminals of grammar/eq.lark.
(defvar eq-font-lock-keywords
  `((,(rx symbol-start (or "assume" "goal" "let" "problem" "if" "then" "else"
                           "and" "or" "not" "forall" "distinct"
                           (seq "expect" (opt (+ blank) (or "sat" "unsat"))))
          symbol-end)
     . font-lock-keyword-face)
    (,(rx symbol-start (or "cons" "car" "cdr" "atom") symbol-end) . font-lock-builtin-face)
    (,(rx (or (seq symbol-start (or "true" "false" (+ digit)) symbol-end) (any "⊤⊥")))
     . font-lock-constant-face)
    (,(rx (or (seq symbol-start (or "exists" "import" "select" "store") symbol-end) "∃"))
     . font-lock-warning-face)
    (,(rx (group (+ (or word (syntax symbol)))) (* blank) ":" (not "="))
     1 font-lock-function-name-face)
    (,(rx (or (any "-+*/\\^<=>!~&|↔⇔→⇒⟹∨∧¬∀≈≠≉≤≥") ":=")) . font-lock-type-face)))

(defun eq-indent-line ()
  "Indent the line by two columns for each open bracket."
  (interactive)
  (let ((depth (save-excursion
                 (back-to-indentation)
                 (- (car (syntax-ppss)) (if (looking-at "[])}]") 1 0)))))
    (if (> (current-column) (current-indentation))
        (save-excursion (indent-line-to (* 2 (max depth 0))))
      (indent-line-to (* 2 (max depth 0))))))

;;;###autoload
(define-derived-mode eq-mode prog-mode "Eq"
  "Major mode for .eq files."
  (setq-local comment-start "# "
              comment-start-skip "\\(?:#+\\|//+\\)\\s-*"
              font-lock-defaults '(eq-font-lock-keywords)
              indent-line-function #'eq-indent-line
              indent-tabs-mode nil))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.eq\\'" . eq-mode))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(eq-mode "cclsp" "serve")))

(provide 'eq-mode)
;;; eq-mode.el ends here
