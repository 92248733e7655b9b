/** The manual, rendered, in a tab. The build writes its pages. */

import * as vscode from "vscode";

const COMMAND = "cclsp.openManual";
const PLACE = /^([\w-]+\.html)(?:#([\w-]+))?$/;

/** The scheme and the type of the custom editor in package.json. */
const ENTRY = "cclsp-entry";

/**
 * A link from a file's diagnostic to its code's entry. VS Code runs no command from there, and asks
 * before it passes a link to an extension. But it opens any address that an editor is made for.
 */
export function entryLink(code: string, file: vscode.Uri): vscode.Uri {
  return vscode.Uri.from({ scheme: ENTRY, path: `/${code}`, query: file.toString() });
}

/** A link within the manual, to a place such as `diagnostics.html#goal-fails`. */
function manualLink(place: string): string {
  return `command:${COMMAND}?${encodeURIComponent(JSON.stringify([place]))}`;
}

export class Manual {
  private view: vscode.WebviewPanel | undefined;

  constructor(private readonly root: vscode.Uri) {}

  /** The editor that an entry's link opens gives way at once to the file and the manual. */
  handleEntryLinks(): vscode.Disposable {
    const redirect = async ({ path, query }: vscode.Uri, editor: vscode.WebviewPanel) => {
      try {
        // If the file was open as a preview, that editor has taken its tab.
        await vscode.window.showTextDocument(vscode.Uri.parse(query));
      } finally {
        editor.dispose();
        await this.open(`diagnostics.html#${path.slice(1)}`);
      }
    };
    return vscode.window.registerCustomEditorProvider(ENTRY, {
      openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
      resolveCustomEditor: ({ uri }: vscode.CustomDocument, editor) => void redirect(uri, editor),
    });
  }

  async open(place?: unknown): Promise<void> {
    const [, page = "tutorial.html", id = ""] = PLACE.exec(String(place)) ?? [];
    const folder = vscode.Uri.joinPath(this.root, "dist", "manual");
    const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, page));
    const html = new TextDecoder().decode(bytes);
    this.view?.reveal();
    const { webview } = (this.view ??= this.create(folder));
    const nonce = crypto.randomUUID();
    const own = webview.cspSource;
    const policy = `default-src 'none'; img-src ${own}; style-src ${own}; script-src 'nonce-${nonce}'`;
    // A webview keeps its last page's scroll position, which it restores once the new has loaded.
    const head = `<head>
      <meta http-equiv="Content-Security-Policy" content="${policy}">
      <base href="${webview.asWebviewUri(folder).toString()}/">
      <script nonce="${nonce}">
        const go = () => (document.getElementById("${id}") ?? document.body).scrollIntoView();
        addEventListener("load", () => setTimeout(go));
      </script>`;
    webview.html = html
      .replace(
        /<a href="([^":]*)"/g,
        (_, to: string) => `<a href="${manualLink(to.startsWith("#") ? page + to : to)}"`,
      )
      .replace("<head>", () => head);
  }

  private create(folder: vscode.Uri): vscode.WebviewPanel {
    const view = vscode.window.createWebviewPanel(
      "cclsp.manual",
      "cclsp Manual",
      vscode.ViewColumn.Beside,
      {
        enableCommandUris: [COMMAND],
        enableFindWidget: true,
        enableScripts: true,
        localResourceRoots: [folder],
        retainContextWhenHidden: true,
      },
    );
    view.iconPath = vscode.Uri.joinPath(this.root, "media", "eq.svg");
    view.onDidDispose(() => (this.view = undefined));
    return view;
  }
}
