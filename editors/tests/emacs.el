;;; Drives the real Emacs. Run from the project's root, by `make test-emacs'. -*- lexical-binding: t -*-

(package-initialize)
(require 'eglot)
(require 'ert)

;; A user's set-up, as docs/editors.md gives it.
(add-to-list 'load-path (expand-file-name "editors/emacs"))
(require 'eq-mode)
(add-hook 'eq-mode-hook #'eglot-ensure)

(defconst eq-test-grammar (expand-file-name "grammar/eq.lark"))
(defconst eq-test-patience 120)

(defun eq-test-wait-for (condition)
  (let ((deadline (time-add nil eq-test-patience)))
    (while (and (not (funcall condition)) (time-less-p nil deadline))
      (accept-process-output nil 0.05))
    (should (funcall condition))))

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
    (keep-lines "^[A-Z_]+: \"")
    (cl-loop while (re-search-forward "\"[^\"]+\"" nil t) collect (read (match-string 0)))))

(ert-deftest every-keyword-and-operator-is-highlighted ()
  (should (> (length (eq-test-spellings)) 50))
  (dolist (spelling (eq-test-spellings))
    (unless (string-match-p "\\`[][(){}:,.;]\\'" spelling)
      (ert-info (spelling)
        (should-not (memq nil (nthcdr 7 (eq-test-faces (concat "expect " spelling)))))))))

(ert-deftest names-are-not-taken-for-keywords ()
  (should-not (delq nil (eq-test-faces "sat goal' x1 not_yet")))
  (dolist (comment '("# not" "// not"))
    (should (eq (car (last (eq-test-faces comment))) 'font-lock-comment-face))))

(ert-deftest blocks-are-indented ()
  (with-temp-buffer
    (insert "problem p {\ngoal a = a\n  }\n")
    (eq-mode)
    (indent-region (point-min) (point-max))
    (should (equal (buffer-string) "problem p {\n  goal a = a\n}\n"))))

(defun eq-test-errors ()
  "The text under each error that Flymake shows."
  (flymake-start)
  (cl-loop for each in (flymake-diagnostics)
           when (eq (flymake-diagnostic-type each) 'eglot-error)
           collect (buffer-substring-no-properties (flymake-diagnostic-beg each)
                                                   (flymake-diagnostic-end each))))

(ert-deftest a-failing-goal-is-shown-mended-hovered-and-fixed ()
  (let* ((folder (make-temp-file "cclsp" t))
         (file (expand-file-name "a.eq" folder))
         (coding-system-for-write 'utf-8)
         (eglot-connect-timeout eq-test-patience)
         (eglot-sync-connect t)
         (jsonrpc-default-request-timeout eq-test-patience)
         (hover ""))
    (write-region "assume α = b\ngoal first: f(α) = f(c)\n" nil file)
    (find-file file)
    ;; Eglot connects after the current command, and batch Emacs has no command loop.
    (run-hooks 'post-command-hook)
    (unwind-protect
        (progn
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
          (eq-test-wait-for (lambda () (string-search "assume d = e" (buffer-string)))))
      (ignore-errors (eglot-shutdown (eglot-current-server)))
      (delete-directory folder t))))
