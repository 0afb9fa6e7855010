-- TAUL for Neovim 0.7 and later. Copy this file to ~/.config/nvim/plugin/.

vim.api.nvim_create_autocmd({ "BufNewFile", "BufRead" }, { pattern = "*.taul", command = "setfiletype taul" })

---@type integer?
local client

vim.api.nvim_create_autocmd("FileType", {
  pattern = "taul",
  callback = function()
    vim.bo.commentstring = "# %s"
    local server = { name = "taulc", cmd = { "taulc", "lsp" }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(server)
    else
      client = client or vim.lsp.start_client(server)
      vim.lsp.buf_attach_client(0, client)
    end
  end,
})
