/** Puts the playground together. */

import { Documents } from "./files/documents";
import { Editor } from "./editor";
import { Files } from "./files/files";
import { connectLibrary } from "./files/library";
import { connectMenus } from "./menus";
import { focusEditor, part } from "./page";
import { connectName, connectSavedMark } from "./files/saving";
import { Session } from "./session";
import { connectStatus } from "./status";
import { connectToolbar } from "./toolbar";

const session = new Session();
const editor: Editor = new Editor(session, (text) => documents.edit(text));
const documents = new Documents(editor);
const files = new Files(session, documents);
connectStatus(session);
connectName(documents);
connectSavedMark(documents);
connectMenus();
connectLibrary(documents, files);
connectToolbar(documents, files, editor);

// Whoever has saved a file has seen what this is.
part("about").hidden = documents.drafts.all().length > 0;
part("about-close").addEventListener("click", () => {
  part("about").hidden = true;
  focusEditor();
});

session.start();
await documents.followAddress();
focusEditor();
