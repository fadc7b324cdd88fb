-- Runs after the manual's set-up, on the greenhouse demo, and prints what Neovim's own client came to.
local function session()
  local function await(what, condition) assert(vim.wait(60000, condition, 10), 'no ' .. what) end
  local function errors() return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) end
  local function ask(method, params) return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000)[1].result end
  local function here() return vim.lsp.util.make_position_params() end
  local seen = {}

  vim.cmd('edit main.kmc')
  await('server', function() return vim.lsp.buf_get_clients(0)[1] and vim.lsp.get_client_by_id(1).initialized end)
  vim.fn.append('$', '#MN MnFarme')
  await('error', function() return #errors() > 0 end)
  seen.error = errors()[1].message

  vim.fn.cursor(vim.fn.line('$'), 7)
  local params = vim.lsp.util.make_range_params()
  params.context = { diagnostics = {} }
  vim.lsp.util.apply_workspace_edit(ask('codeAction', params)[1].edit, 'utf-16')
  await('end of the error', function() return #errors() == 0 end)
  seen.fixed = vim.fn.getline('$')

  seen.completed = {}
  for _, typed in ipairs({ '#key', '#re', '#ZF ' }) do
    vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes('Go' .. typed .. '<C-X><C-O><Esc>', true, false, true), 'tx', false)
    table.insert(seen.completed, vim.trim(vim.fn.getline('$')))
    vim.cmd('$delete')
  end

  vim.fn.search('FontText', 'w')
  seen.hover = ask('hover', here()).contents.value
  params = here()
  params.newName = 'FontBody'
  vim.lsp.util.apply_workspace_edit(ask('rename', params), 'utf-16')
  -- Neovim sends the changes of other buffers a little later.
  await('definition', function() return #ask('definition', here()) > 0 end)
  vim.lsp.util.jump_to_location(ask('definition', here())[1], 'utf-16')
  seen.definition = vim.fn.expand('%:t') .. ' ' .. vim.fn.getline('.')
  seen.outline = ask('documentSymbol', { textDocument = here().textDocument })[1].name
  return seen
end

local _, result = pcall(session)
io.stdout:write(vim.fn.json_encode(result))
vim.cmd('qall!')
