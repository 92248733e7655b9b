-- Drives the real Neovim. Run from the project's root, by `make test-neovim`.

local PATIENCE_MS = 120000

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 50), "never saw " .. what)
end

local function open(lines)
  local file = vim.fn.tempname() .. ".eq"
  vim.fn.writefile(lines, file)
  vim.cmd.edit({ file, bang = true })
end

local function group_at(line, column)
  return vim.fn.synIDattr(vim.fn.synID(line, column, 1), "name")
end

local tests = {}

function tests.every_keyword_and_operator_is_highlighted()
  local spellings = {}
  for line in io.lines("grammar/eq.lark") do
    for literal in (line:match('^[A-Z_.1]+: (".*)') or ""):gmatch('"[^"]+"') do
      local spelling = vim.json.decode(literal)
      if not ("[](){}:,.;⟨⟩〈〉"):find(spelling, 1, true) then
        table.insert(spellings, (spelling:match("sat$") and "expect " or "     { ") .. spelling .. " x")
      end
    end
  end
  assert(#spellings > 50)
  open(spellings)
  for line, text in ipairs(spellings) do
    for column = #"expect " + 1, #text - #" x" do
      assert(group_at(line, column) ~= "", text .. " is not highlighted")
    end
  end
end

function tests.names_are_not_taken_for_keywords()
  open({ "assume sat = goal' // not", "goal first: x1 = 2" })
  local seen = { group_at(1, 8), group_at(1, 14), group_at(1, 23), group_at(2, 6), group_at(2, 14) }
  assert(vim.deep_equal(seen, { "", "", "eqComment", "eqLabel", "" }), vim.inspect(seen))
end

function tests.contract_words_are_keywords_only_where_a_clause_or_a_step_starts()
  local words = vim.split("requires ensures invariant decreases while assert break continue", " ")
  for marked in io.lines("editors/tests/keywords.txt") do
    local line = marked:gsub("«", ""):gsub("»", "")
    open({ line })
    local seen = line:gsub("()(%a+)", function(column, word)
      return vim.list_contains(words, word) and group_at(1, column) == "eqStatement" and "«" .. word .. "»"
    end)
    assert(seen == marked, seen)
  end
end

function tests.arrays_are_highlighted_and_their_brackets_match()
  open({ "select store a[i := v] repeat return procedure p", "a⟨i ◁ b⟨j ◁ v⟩⟩" })
  local seen = vim.tbl_map(function(column) return group_at(1, column) end, { 1, 8, 16, 18, 24, 31, 38 })
  assert(vim.deep_equal(seen, { "eqBuiltIn", "eqBuiltIn", "", "eqOperator", "", "", "" }), vim.inspect(seen))
  vim.cmd("normal 2G0l%")
  assert(vim.fn.charcol(".") == 15)
end

function tests.what_is_typed_stays_as_typed()
  local files = { "procedure p(a) {\n  # }\n  if c {\n    a[i] := v\n  } else {\n    repeat 2 {\n      a := f(a)\n    }\n  }\n  return a\n}\n" }
  table.insert(files, "procedure p(n)\n  requires 0 <= n\n  ensures result = n\n{\n  i := 0\n  while i < n\n    invariant i <= n\n  {\n    while c {\n      break\n    }\n    i := i + 1\n  }\n  return i\n}\n")
  for text in table.concat(vim.fn.readfile("docs/tutorial.md"), "\n"):gmatch("```eq\n(.-)```") do
    table.insert(files, text)
  end
  assert(#files > 5)
  open({})
  wait_for("the server", function() return #vim.lsp.get_clients({ bufnr = 0 }) == 1 end)
  for _, text in ipairs(files) do
    -- Neovim indents, so a person does not.
    vim.api.nvim_feedkeys("ggdGi" .. text:gsub("\n *", "\r") .. "\27", "tx", true)
    local typed = table.concat(vim.fn.getline(1, "$"), "\n")
    assert(typed == text, typed)
  end
end

function tests.a_code_action_opens_the_trace()
  open({ "assume a = b", "assume f(a) != c" })
  wait_for("the server", function() return #vim.lsp.get_clients({ bufnr = 0 }) == 1 end)
  vim.lsp.buf.code_action({ apply = true, filter = function(it) return it.title == "Show trace" end })
  wait_for("the trace", function() return vim.fn.search("^Satisfiable", "n") > 0 end)
end

function tests.a_failing_goal_is_shown_mended_and_hovered()
  -- The astral letter makes every position encoding count differently.
  open({ "assume 𝑎 = b", "goal first: f(𝑎) = f(c)" })
  local function errors()
    return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
  end
  wait_for("the error", function() return #errors() == 1 end)
  local failure = errors()[1]
  local underlined = vim.fn.getline(failure.lnum + 1):sub(failure.col + 1, failure.end_col)
  assert(failure.code == "goal-fails" and underlined == "f(𝑎) = f(c)", vim.inspect(failure))

  vim.cmd("normal! 2G$hrb")
  wait_for("the error go", function() return #errors() == 0 end)
  wait_for("the hint", function() return vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 })):find("holds") ~= nil end)

  vim.cmd("normal! 2G$Ff")
  vim.lsp.buf.hover()
  wait_for("the hover", function() return vim.b.lsp_floating_preview ~= nil end)
  local hover = vim.fn.getbufline(vim.fn.winbufnr(vim.b.lsp_floating_preview), 1, "$")
  assert(table.concat(hover):find("f(𝑎)", 1, true), vim.inspect(hover))
end

function tests.a_quick_fix_adds_the_missing_assumption()
  open({ "goal f(𝑎) = f(b)" })
  wait_for("the error", function() return #vim.diagnostic.get(0) == 1 end)
  vim.lsp.buf.code_action({ apply = true, filter = function(fix) return fix.title:find("𝑎 = b") end })
  wait_for("the fix", function() return vim.fn.getline(1) == "assume 𝑎 = b" end)
  wait_for("the error go", function() return #vim.diagnostic.get(0) == 0 end)
end

function tests.a_code_lens_opens_the_proof()
  open({ "assume given: a = b", "goal f(a) = f(b)" })
  wait_for("the lens", function()
    vim.cmd.doautocmd("CursorHold") -- Headless Neovim is never idle.
    local lens = vim.lsp.codelens.get(0)[1]
    return lens ~= nil and lens.command.title:find("proof") ~= nil
  end)
  vim.cmd("normal 2Ggrx")
  wait_for("the proof", function() return vim.fn.search("by congruence", "n") > 0 end)
end

local passed, failed = 0, 0
for name, test in vim.spairs(tests) do
  local succeeded, problem = pcall(test)
  io.write(succeeded and "ok " or "FAILED ", name, succeeded and "" or ": " .. problem, "\n")
  passed, failed = passed + (succeeded and 1 or 0), failed + (succeeded and 0 or 1)
end
io.write(("Neovim: %d passed, %d failed\n"):format(passed, failed))
vim.cmd.cquit({ count = math.min(failed, 1) })
