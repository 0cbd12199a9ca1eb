/** Spare the browser from parsing what an edit has not changed. A region's new HTML is compared with its old, as text. */

const TABLES = /<table class="exhibit[^"]*" id="([^"]*)".*?<\/table>/gs;
/** Marks what is left as it is. One that ends up in the page was not there to be left. */
const SAME = "data-keep data-same";

/**
 * @param {string} html
 * @param {string} before
 * @returns {string} HTML in which what is unchanged is empty, and marked to be kept.
 */
export function withoutSame(html, before) {
  return withoutSameRows(withoutSameBlocks(html, before), before);
}

/**
 * @param {string} html
 * @param {string} before
 * @returns {string} Without each unchanged section, fold and field that has an id.
 */
function withoutSameBlocks(html, before) {
  const openings = /<(section|details|form) (?:[^>]* )?id="[^>]*/g;
  let shortened = "";
  let copied = 0;
  for (let found; (found = openings.exec(html)); ) {
    const [opening, tag] = found;
    const end = html.indexOf(`</${tag}>`, found.index);
    const element = html.slice(found.index, end + `</${tag}>`.length);
    const was = before.indexOf(opening);
    // Only an innermost element is whole between its opening and the next end.
    if (was < 0 || before.slice(was, was + element.length) !== element || element.includes(`<${tag}`, 1)) continue;
    shortened += `${html.slice(copied, found.index)}${opening} ${SAME}>`;
    copied = openings.lastIndex = end;
  }
  return shortened + html.slice(copied);
}

/**
 * @param {string} html
 * @param {string} before
 * @returns {string} Likewise for the rows of each table that has as many as it had, in its body and in its foot.
 */
function withoutSameRows(html, before) {
  const tables = new Map([...before.matchAll(TABLES)].map(([table, id]) => [id, table]));
  const shape = (rows) => `${rows.length} ${rows.findIndex((row) => row.startsWith("</tbody>"))}`;
  return html.replace(TABLES, (table, id) => {
    const rows = table.split("</tr>");
    const had = tables.get(id)?.split("</tr>") ?? [];
    if (shape(rows) !== shape(had)) return table;
    const shorten = (row, place) => {
      const start = row === had[place] ? row.indexOf("<tr") : -1;
      return start < 0 ? row : `${row.slice(0, row.indexOf(">", start))} ${SAME}>`;
    };
    return rows.map(shorten).join("</tr>");
  });
}
