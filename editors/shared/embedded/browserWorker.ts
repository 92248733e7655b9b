/** The embedded server as a module worker. Its files are in the folder `python` beside it. */

import { serveInBrowser } from "./inBrowser";

serveInBrowser({ folder: new URL("python/", location.href).href });
