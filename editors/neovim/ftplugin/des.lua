vim.bo.commentstring = "// %s"
vim.bo.comments = "://,:#"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = -1
vim.opt_local.iskeyword:append("'")

require("desc").attach(vim.api.nvim_get_current_buf())
