const { commands, TabInputText, Uri, window, workspace } = require('vscode');

// A file named on the command line opens before a newly installed extension is known, and so in the text editor.
exports.activate = async () => {
  const sample = Uri.joinPath(workspace.workspaceFolders[0].uri, 'particles.bin');
  await commands.executeCommand('vscode.openWith', sample, 'binlens.editor', { preview: false });
  const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
  await window.tabGroups.close(
    tabs.filter(({ input }) => input instanceof TabInputText && input.uri.path === sample.path),
  );
};
