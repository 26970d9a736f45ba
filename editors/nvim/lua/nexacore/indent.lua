-- Only the author knows where a block ends, so a line that is already further left stays there.
local M = {}

local KEEP = -1

local function syntax_at(line, column)
  return vim.fn.synIDattr(vim.fn.synID(line, column, false), "name")
end

local function is_text(line, column)
  local name = syntax_at(line, column)
  return name:find("String") ~= nil or name:find("Comment") ~= nil or name == "nexacoreEscape"
end

function M.is_text_at_cursor()
  return is_text(vim.fn.line("."), vim.fn.col("."))
end

--- A line without its indentation and its comment.
local function code_of(line)
  local text = vim.fn.getline(line)
  local slashes = text:find("//", 1, true)
  while slashes and not syntax_at(line, slashes):find("Comment") do
    slashes = text:find("//", slashes + 1, true)
  end
  return vim.trim(slashes and text:sub(1, slashes - 1) or text)
end

local function starts_in_string(line)
  local previous = line - 1
  local stack = previous > 0 and vim.fn.synstack(previous, #vim.fn.getline(previous) + 1) or {}
  return stack[1] ~= nil and vim.fn.synIDattr(stack[1], "name") == "nexacoreLongString"
end

local function previous_code_line(line)
  repeat
    line = vim.fn.prevnonblank(line - 1)
  until line == 0 or code_of(line) ~= ""
  return line
end

local SKIP_TEXT = "v:lua.require'nexacore.indent'.is_text_at_cursor()"
local SEARCHED_LINES = 200

--- The line of the bracket that is open where `line` starts, or 0.
local function opener_line(line)
  vim.fn.cursor(line, 1)
  local top = math.max(1, line - SEARCHED_LINES, vim.fn.search([[^\a]], "bnW"))
  return vim.fn.searchpair("[[({]", "", "[])}]", "bnW", SKIP_TEXT, top)
end

local function starts_with_word(code, ...)
  return vim.tbl_contains({ ... }, code:match("^[%w_]+"))
end

local function starts_with_dot(code)
  return code:find("^%.") ~= nil and code:find("^%.%.") == nil
end

--- A `>` with no space before it closes a type.
local function ends_with_operator(code)
  local word = code:match("%s(%a+)$")
  local is_word = word == "and" or word == "or" or word == "in"
  return is_word or code:find("[-+*/%%&|^=<]$") ~= nil or code:find("%s>>?$") ~= nil
end

local function closes_bracket(line)
  local depth = 0
  for column, bracket in vim.fn.getline(line):gmatch("()([][(){}])") do
    if not is_text(line, column) then
      depth = depth + (bracket:find("[[({]") and 1 or -1)
      if depth < 0 then
        return true
      end
    end
  end
  return false
end

--- The line on which the brackets and strings that end on `line` began.
local function rewind_brackets(line)
  while true do
    local earlier = starts_in_string(line) and line - 1 or closes_bracket(line) and opener_line(line)
    if not earlier or earlier == 0 then
      return line
    end
    line = earlier
  end
end

--- The first line of the statement or the item that `line` is a part of.
local function statement_start(line)
  while true do
    line = rewind_brackets(line)
    local previous = previous_code_line(line)
    local continues = starts_with_dot(code_of(line)) or ends_with_operator(code_of(previous))
    if previous == 0 or not continues then
      return line
    end
    line = previous
  end
end

--- Lines up with the nearest `if` that has no `else` yet, and is not to the right of `line`.
local function else_indent(line)
  local limit = vim.fn.indent(line)
  local candidate = previous_code_line(line)
  while candidate > 0 and limit > 0 do
    local indent, code = vim.fn.indent(candidate), code_of(candidate)
    if indent <= limit and not code:find("^[])}]") then
      if (" " .. code):find("[%s(]if%s") and not code:find("else:") then
        return indent
      end
      limit = indent - 1
    end
    candidate = previous_code_line(candidate)
  end
  return KEEP
end

local function continued_indent(start)
  local is_header = starts_with_word(code_of(start), "if", "else", "while", "for", "match")
  return vim.fn.indent(start) + vim.fn.shiftwidth() * (is_header and 2 or 1)
end

function M.of_line(line)
  local previous = previous_code_line(line)
  if previous == 0 or starts_in_string(line) then
    return previous == 0 and 0 or KEEP
  end
  local code, before = code_of(line), code_of(previous)
  if code:find("^[])}]") then
    local opener = opener_line(line)
    return opener > 0 and vim.fn.indent(opener) or KEEP
  elseif starts_with_word(code, "else") then
    return else_indent(line)
  elseif opener_line(line) == previous then
    return vim.fn.indent(previous) + vim.fn.shiftwidth()
  end

  local start = statement_start(previous)
  if before:find(":$") or before:find("=>$") then
    return vim.fn.indent(start) + vim.fn.shiftwidth()
  elseif starts_with_dot(code) or ends_with_operator(before) then
    local last_part = rewind_brackets(previous)
    local is_alike = starts_with_dot(code) == starts_with_dot(code_of(last_part))
    return last_part ~= start and is_alike and vim.fn.indent(last_part) or continued_indent(start)
  end

  local indent = vim.fn.indent(start)
  if vim.fn.getline(line):find("%S") then
    return math.min(indent, vim.fn.indent(line))
  end
  local leaves_block = starts_with_word(code_of(start), "return", "fail", "break", "continue")
  return leaves_block and math.max(0, indent - vim.fn.shiftwidth()) or indent
end

return M
