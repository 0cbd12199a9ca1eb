/** Text for the package that is typed but not saved. The browser keeps it, with the text that it was to replace. */

/**
 * @param {HTMLFormElement} form
 * @returns {(HTMLInputElement | HTMLTextAreaElement)[]}
 */
const fieldsOf = (form) => [...form.querySelectorAll("[data-words]:not([readonly])")];

/**
 * @param {HTMLInputElement | HTMLTextAreaElement} field
 * @returns {HTMLInputElement}
 */
const wasOf = (field) => field.form.elements[`was.${field.name}`];

/** @param {HTMLInputElement | HTMLTextAreaElement} field */
const keyOf = (field) => `${field.form.dataset.keeps}:${field.name}`;

/** @param {HTMLInputElement | HTMLTextAreaElement} field */
const isEdited = (field) => field.value.trim() !== wasOf(field).value;

/** @param {HTMLInputElement | HTMLTextAreaElement} field */
function store(field) {
  try {
    if (isEdited(field)) localStorage.setItem(keyOf(field), JSON.stringify([wasOf(field).value, field.value]));
    else localStorage.removeItem(keyOf(field));
  } catch {
    // Storage is off or full. The text is still on the page.
  }
  field.form.querySelector("#discard-text").hidden = !fieldsOf(field.form).some(isEdited);
}

/**
 * @param {HTMLInputElement | HTMLTextAreaElement} field
 * @returns {[string, string] | null} The text that was there, and the text typed over it.
 */
function stored(field) {
  try {
    return JSON.parse(localStorage.getItem(keyOf(field)));
  } catch {
    return null;
  }
}

/**
 * Text that the server has sent back unsaved is newer than what is stored.
 * @param {HTMLFormElement} form
 */
export function restoreText(form) {
  for (const field of fieldsOf(form)) {
    const kept = stored(field);
    if (kept && !isEdited(field) && kept[1].trim() !== field.dataset.words) {
      [wasOf(field).value, field.value] = kept;
      field.closest("details")?.setAttribute("open", "");
    }
    store(field);
  }
}

/** @param {HTMLFormElement} form */
export function keepText(form) {
  restoreText(form);
  form.addEventListener("input", ({ target }) => target.matches("[data-words]") && store(target));
  form.addEventListener("click", ({ target }) => {
    if (target.id !== "discard-text" || !confirm("Discard the text that you have not saved?")) return;
    for (const field of fieldsOf(form)) {
      field.value = wasOf(field).value = field.dataset.words;
      store(field);
    }
    form.elements.save.focus();
  });
}
