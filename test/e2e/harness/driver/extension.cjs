const { connect } = require('node:net');
const { createInterface } = require('node:readline');
const vscode = require('vscode');

const emptyEditor = {
  openCustomDocument: (uri) => ({ uri, dispose() {} }),
  resolveCustomEditor(_document, { webview }) {
    webview.options = { enableScripts: true };
    webview.html = `<!DOCTYPE html><p>Empty</p><script>requestAnimationFrame(() => performance.mark('driver:painted'))</script>`;
  },
};

exports.activate = () => {
  vscode.window.registerCustomEditorProvider('driver.empty', emptyEditor);
  const socket = connect(process.env.BINLENS_DRIVER_SOCKET);
  createInterface({ input: socket }).on('line', async (line) => {
    const { id, source, args } = JSON.parse(line);
    const answer = (outcome) => socket.write(JSON.stringify({ id, ...outcome }) + '\n');
    try {
      // tsx wraps named functions in calls to __name.
      const body = new Function('__name', `return ${source}`)((named) => named);
      answer({ result: await body(vscode, ...args) });
    } catch (error) {
      answer({ error: String(error?.stack ?? error) });
    }
  });
};
