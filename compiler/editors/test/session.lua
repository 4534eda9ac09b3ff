-- One sitting at Neovim, with the commands that a person's keys are bound to.

---@param what string
---@param holds fun(): any
local function eventually(what, holds)
  local reached = vim.wait(60000, function()
    return holds() and true or false
  end)
  assert(reached, what .. ":\n" .. table.concat(vim.fn.getline(1, "$") --[[@as string[] ]], "\n"))
end

---@param number integer
---@param text string
local function line_becomes(number, text)
  eventually(text, function()
    return vim.fn.getline(number) == text
  end)
end

vim.fn.writefile({ "-- Twice as much.", "def double x = 2 * x" }, "lib.soft")
vim.fn.writefile({ 'import "lib.soft"', "def main (xs:List Int)=double (lenght xs)" }, "main.soft")
vim.cmd.edit("main.soft")

vim.treesitter.get_parser():parse()
assert(vim.treesitter.get_captures_at_pos(0, 1, 0)[1].capture == "keyword.function", "`def` has its colour")

eventually("the misspelt name is an error", function()
  return #vim.diagnostic.get(0) == 1 and vim.diagnostic.get(0)[1].message:find("lenght")
end)
vim.fn.search("lenght")
vim.lsp.buf.code_action({ apply = true })
line_becomes(2, "def main (xs:List Int)=double (length xs)")
eventually("the error goes, and the bound comes", function()
  local hint = vim.lsp.inlay_hint.get({ bufnr = 0 })[1]
  return #vim.diagnostic.get(0) == 0 and hint and tostring(hint.inlay_hint.label):find("cost ≤")
end)

vim.lsp.buf.format({ timeout_ms = 60000 })
line_becomes(2, "def main (xs : List Int) = double (length xs)")

vim.fn.search("double")
vim.lsp.buf.hover()
eventually("hover shows the comment", function()
  local window = vim.b.lsp_floating_preview
  return window and vim.list_contains(vim.api.nvim_buf_get_lines(vim.fn.winbufnr(window), 0, -1, false), "Twice as much.")
end)

local client = vim.lsp.get_clients({ name = "soft" })[1]
local offered = client:request_sync("textDocument/completion", vim.lsp.util.make_position_params(0, "utf-16"), 60000)
assert(offered and offered.result[1].label == "xs", "the parameter is offered first")

vim.lsp.buf.rename("twice")
line_becomes(2, "def main (xs : List Int) = twice (length xs)")
vim.fn.search("twice")
eventually("the edit to the other file, which Neovim holds back for a moment, reaches the server", function()
  local found = client:request_sync("textDocument/definition", vim.lsp.util.make_position_params(0, "utf-16"), 60000)
  return found and found.result
end)
vim.lsp.buf.definition()
line_becomes(2, "def twice x = 2 * x")

vim.fn.writefile({ "def twice = λf x. f (f x)" }, "terms.core")
vim.cmd.edit("terms.core")
eventually("a core file is checked as core text", function()
  return #vim.diagnostic.get(0) == 1 and vim.diagnostic.get(0)[1].message:find("not a soft term")
end)

client:stop()
eventually("the server exits", function()
  return client.rpc.is_closing()
end)
io.write("done\n")
