;;; Drives the real Emacs. Run from the project's root, by `make test-emacs'. -*- lexical-binding: t -*-

(package-initialize)
(require 'eglot)
(require 'ert)

;; A user's set-up, as docs/editors.md gives it.
(add-to-list 'load-path (expand-file-name "editors/emacs"))
(require 'eq-mode)
(add-hook 'eq-mode-hook #'eglot-ensure)

(defconst eq-test-grammar (expand-file-name "grammar/eq.lark"))
(defconst eq-test-keywords (expand-file-name "editors/tests/keywords.txt"))
(defconst eq-test-tutorial (expand-file-name "docs/tutorial.md"))
(defconst eq-test-patience 120)

(defun eq-test-wait-for (condition)
  (let ((deadline (time-add nil eq-test-patience)))
    (while (and (not (funcall condition)) (time-less-p nil deadline))
      (accept-process-output nil 0.05))
    (should (funcall condition))))

(defmacro eq-test-with-file (text &rest body)
  "Run BODY in a new file of TEXT, with its own server."
  (declare (indent 1))
  `(let* ((folder (make-temp-file "cclsp" t))
          (file (expand-file-name "a.eq" folder))
          (coding-system-for-write 'utf-8)
          (eglot-connect-timeout eq-test-patience)
          (eglot-sync-connect t)
          (jsonrpc-default-request-timeout eq-test-patience))
     (write-region ,text nil file)
     (find-file file)
     ;; Eglot connects after the current command, and batch Emacs has no command loop.
     (run-hooks 'post-command-hook)
     (unwind-protect (progn ,@body)
       (ignore-errors (eglot-shutdown (eglot-current-server)))
       (delete-directory folder t))))

(defun eq-test-faces (text)
  "The face of each character of TEXT."
  (with-temp-buffer
    (insert text)
    (eq-mode)
    (font-lock-ensure)
    (mapcar (lambda (place) (get-text-property place 'face)) (number-sequence 1 (length text)))))

(defun eq-test-spellings ()
  (with-temp-buffer
    (let ((coding-system-for-read 'utf-8)) (insert-file-contents eq-test-grammar))
    (keep-lines "^[A-Z_.1]+: \"")
    (cl-loop while (re-search-forward "\"[^\"]+\"" nil t) collect (read (match-string 0)))))

(ert-deftest every-keyword-and-operator-is-highlighted ()
  (should (> (length (eq-test-spellings)) 50))
  (dolist (spelling (eq-test-spellings))
    (unless (string-match-p "\\`[][(){}:,.;⟨⟩〈〉]\\'" spelling)
      (ert-info (spelling)
        (let* ((start (if (member spelling '("sat" "unsat")) "expect " "{ "))
               (faces (eq-test-faces (concat start spelling " x"))))
          (should-not (memq nil (butlast (nthcdr (length start) faces) 2))))))))

(ert-deftest arrays-are-highlighted-and-their-brackets-match ()
  (dolist (name '("select" "store"))
    (should (eq (car (eq-test-faces name)) 'font-lock-builtin-face)))
  (should (equal (eq-test-faces "a[i:=v]")
                 '(nil nil nil font-lock-type-face font-lock-type-face nil nil)))
  (with-temp-buffer
    (insert "a⟨i ◁ b⟨j ◁ v⟩⟩")
    (eq-mode)
    (should (= (scan-sexps 2 1) (point-max)))))

(ert-deftest names-are-not-taken-for-keywords ()
  (should-not (delq nil (eq-test-faces "sat goal' x1 not_yet procedure repeat return")))
  (dolist (comment '("# not" "// not"))
    (should (eq (car (last (eq-test-faces comment))) 'font-lock-comment-face))))

(ert-deftest contract-words-are-keywords-only-where-a-clause-or-a-step-starts ()
  (with-temp-buffer
    (let ((coding-system-for-read 'utf-8)) (insert-file-contents eq-test-keywords))
    (let ((marked (buffer-string))
          (words (regexp-opt '("requires" "ensures" "invariant" "decreases" "while" "assert" "break" "continue") 'symbols)))
      (while (re-search-forward "[«»]" nil t) (replace-match ""))
      (eq-mode)
      (font-lock-ensure)
      (goto-char (point-min))
      (while (re-search-forward words nil t)
        (when (eq (get-text-property (match-beginning 0) 'face) 'font-lock-keyword-face)
          (replace-match "«\\&»")))
      (should (equal (buffer-string) marked)))))

(ert-deftest blocks-are-indented ()
  (with-temp-buffer
    (insert "problem p {\ngoal a = a\n  }\n")
    (eq-mode)
    (indent-region (point-min) (point-max))
    (should (equal (buffer-string) "problem p {\n  goal a = a\n}\n"))))

(defun eq-test-tutorial-files ()
  (with-temp-buffer
    (let ((coding-system-for-read 'utf-8)) (insert-file-contents eq-test-tutorial))
    (cl-loop while (re-search-forward "^```eq\n\\([^z-a]*?\\)```" nil t) collect (match-string 1))))

(defun eq-test-typed (keys)
  "What is in a new file, with Eglot running, once KEYS have been pressed."
  (eq-test-with-file ""
    (execute-kbd-macro (vconcat (string-replace "\n" "\r" keys)))
    (buffer-substring-no-properties (point-min) (point-max))))

(ert-deftest what-is-typed-stays-as-typed ()
  (should (>= (length (eq-test-tutorial-files)) 5))
  (let ((text (apply #'concat "procedure p(a) {\n  # }\n  if c {\n    a[i] := v\n  } else {\n    repeat 2 {\n      a := f(a)\n    }\n  }\n  return a\n}\n"
                     "procedure p(n)\n  requires 0 <= n\n  ensures result = n\n{\n  i := 0\n  while i < n\n    invariant i <= n\n  {\n    while c {\n      break\n    }\n    i := i + 1\n  }\n  return i\n}\n"
                     (eq-test-tutorial-files)))
        (aligned "goal a = b and\n     b = c\n"))
    ;; Emacs indents blocks, so a person does not.
    (should (equal (eq-test-typed (concat (replace-regexp-in-string "^ +" "" text) aligned))
                   (concat text aligned)))))

(ert-deftest keys-show-the-proof-and-the-trace ()
  (eq-test-with-file "assume a = b\ngoal f(a) = f(b)\n"
    (pcase-dolist (`(,keys . ,expected) '(("C-c C-e" . "by congruence") ("C-c C-t" . "Unsatisfiable")))
      (call-interactively (key-binding (kbd keys)))
      (should (string-search expected (with-current-buffer "*cclsp*" (buffer-string)))))))

(defun eq-test-errors ()
  "The text under each error that Flymake shows."
  (flymake-start)
  (cl-loop for each in (flymake-diagnostics)
           when (eq (flymake-diagnostic-type each) 'eglot-error)
           collect (buffer-substring-no-properties (flymake-diagnostic-beg each)
                                                   (flymake-diagnostic-end each))))

(ert-deftest a-failing-goal-is-shown-mended-hovered-and-fixed ()
  (eq-test-with-file "assume α = b\ngoal first: f(α) = f(c)\n"
    (let ((hover ""))
      (eq-test-wait-for (lambda () (equal (eq-test-errors) '("f(α) = f(c)"))))
      (search-forward "f(c)")
      (replace-match "f(b)")
      ;; Batch Emacs is never idle, which is when Eglot sends its changes.
      (eglot--signal-textDocument/didChange)
      (eq-test-wait-for (lambda () (null (eq-test-errors))))
      (search-backward "f(b)")
      (run-hook-with-args 'eldoc-documentation-functions
                          (lambda (text &rest _) (setq hover (concat hover text))))
      (eq-test-wait-for (lambda () (string-search "f(α)" hover)))
      (goto-char (point-max))
      (insert "goal g(d) = g(e)\n")
      (eglot--signal-textDocument/didChange)
      (eq-test-wait-for (lambda () (equal (eq-test-errors) '("g(d) = g(e)"))))
      (search-backward "g(d)")
      (cl-letf ((last-nonmenu-event ?\r)
                ((symbol-function 'completing-read)
                 (lambda (_ choices &rest _) (car (all-completions "Assume" choices)))))
        (call-interactively #'eglot-code-actions))
      (eq-test-wait-for (lambda () (string-search "assume d = e" (buffer-string)))))))
