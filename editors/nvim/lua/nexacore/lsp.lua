-- Starts `nexacore lsp` and attaches buffers to it: one server for each package or folder.
local M = {}

local client_by_root = {}
local has_warned = false

local function server_command()
  local command = vim.g.nexacore_command or "nexacore"
  local words = type(command) == "table" and vim.deepcopy(command) or { command }
  return vim.list_extend(words, { "lsp", "--stdio" })
end

local function root_of(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  local start = name == "" and vim.fn.getcwd() or vim.fn.fnamemodify(name, ":p:h")
  local folder = start
  while vim.fn.filereadable(folder .. "/nexa.toml") == 0 do
    local parent = vim.fn.fnamemodify(folder, ":h")
    if parent == folder then
      return start
    end
    folder = parent
  end
  return folder
end

-- Neovim 0.7 has no `vim.lsp.start`, which shares servers and sets these options by itself.
local function start_by_hand(config, buffer)
  local client = vim.lsp.get_client_by_id(client_by_root[config.root_dir] or -1)
  local id = client and not client.is_stopped() and client.id or vim.lsp.start_client(config)
  if id then
    client_by_root[config.root_dir] = id
    vim.lsp.buf_attach_client(buffer, id)
    vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
  end
end

local function warn_once(program)
  if not has_warned then
    has_warned = true
    local message = "NexaCore: cannot run `%s`. Install it, or set `vim.g.nexacore_command`."
    vim.notify(message:format(program), vim.log.levels.WARN)
  end
end

function M.attach(buffer)
  -- Previews and other special buffers are no documents.
  if vim.bo[buffer].buftype ~= "" then
    return
  end
  local command = server_command()
  if vim.fn.executable(command[1]) == 0 then
    return warn_once(command[1])
  end
  local config = vim.tbl_extend("force", {
    name = "nexacore",
    cmd = command,
    root_dir = root_of(buffer),
    -- The server cancels stale work itself, so waiting would only delay its diagnostics.
    flags = { debounce_text_changes = 0 },
  }, M.options)
  if vim.lsp.start then
    vim.lsp.start(config, { bufnr = buffer })
  else
    start_by_hand(config, buffer)
  end
end

--- Merged into the client's configuration: `on_attach`, `capabilities` and the like.
M.options = {}

return M
