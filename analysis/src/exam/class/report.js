// Gathers the points and comments that are written in a class's report, and downloads them.

/** @returns {{ who: string, question: string, points: HTMLInputElement, comment: HTMLInputElement }[]} */
function written() {
  // The changes that were applied stand last, and one that is written anew takes their place.
  const byKey = new Map();
  for (const change of [...document.querySelectorAll("span.change")].reverse()) {
    const [points, comment] = change.querySelectorAll("input");
    const who = change.getAttribute("data-who");
    const question = change.getAttribute("data-question");
    if (points.value || comment.value || points.validity.badInput) {
      byKey.set(JSON.stringify([who, question]), { who, question, points, comment });
    }
  }
  return [...byKey.values()].reverse();
}

/**
 * A spreadsheet would take a cell that starts with a sign for a formula.
 * @param {string} text
 */
function cell(text) {
  return `"${text.replace(/^(?=\s*[=+\-@＝＋－＠'])/, "'").replaceAll('"', '""')}"`;
}

let isUnsaved = false;

function download() {
  const changes = written();
  const wrong = changes.find((it) => !it.points.validity.valid)?.points;
  if (wrong) {
    for (let group = wrong.closest("details"); group; group = group.parentElement?.closest("details") ?? null) {
      group.open = true;
    }
    wrong.reportValidity();
    return;
  }
  const rows = changes.map((it) => [cell(it.who), cell(it.question), it.points.value, cell(it.comment.value)].join(","));
  const file = new Blob(["\uFEFFwho,question,points,comment\r\n", ...rows.map((it) => `${it}\r\n`)], { type: "text/csv" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: "changes.csv" }).click();
  isUnsaved = false;
}

document.getElementById("download")?.addEventListener("click", download);
addEventListener("change", () => {
  const count = written().length;
  document.getElementById("count")?.replaceChildren(`${count} change${count === 1 ? "" : "s"}`);
  isUnsaved = true;
});
addEventListener("beforeunload", (event) => {
  if (isUnsaved) {
    event.preventDefault();
  }
});
