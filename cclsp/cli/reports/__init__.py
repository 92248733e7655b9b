"""Private. The formats of `cclsp check`: each module has `render(files, totals)`."""
