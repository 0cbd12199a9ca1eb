/** The Sign-off page. */

import { Keeping } from "../workbench/keeping.js";
import { together } from "./unsent.js";

// Nobody should sign off a revision in the belief that their unsaved edits are part of it.
const notice = document.getElementById("unsaved-edits");
if (notice) notice.hidden = !new Keeping(notice.dataset.key).read()?.document;

// A note is kept until it is in the record, so that it outlasts a reload or an expired sign-in.
const { key, recorded } = document.getElementById("standing").dataset;
const keeping = new Keeping(key);
const note = document.getElementById("note");
const kept = keeping.read()?.text ?? "";
if (kept.trim() === recorded) keeping.write(null);
else if (note) note.value = together(kept, note.value);
note?.addEventListener("input", () => keeping.write(note.value ? { text: note.value } : null));
