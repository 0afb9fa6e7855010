// @ts-check
// The lists beside the input: the tree, the tokens and the trace. Each row points at a stretch of the input.

import { element } from "./editor.js";

/** @typedef {import("./editor.js").Span} Span */
/**
 * @typedef {{span: Span, bytes: {start: number, end: number}, name: string, style: string}
 *   & {depth?: number, label?: string, text?: string, remark?: string}} Row
 */

/** Deeper rows are indented no further. */
const DEEPEST_INDENT = 60;

export class Rows {
  /** @param {HTMLElement} view @param {(span: Span | null) => void} point */
  constructor(view, point) {
    this.view = view;
    this.point = point;
    /** @type {Row[]} */
    this.rows = [];
    /** @type {HTMLElement[]} */
    this.lines = [];
    view.onmouseleave = () => point(null);
  }

  /** @param {Row[]} rows @param {boolean} isCut @returns {void} */
  show(rows, isCut) {
    this.rows = rows;
    this.lines = rows.map((row, index) => this.draw(row, index));
    const note = isCut ? `Only the first ${rows.length} rows are shown.` : rows.length ? "" : "There is nothing to show.";
    this.view.replaceChildren(...this.lines, element("p", "", note));
  }

  /** @param {Row} row @param {number} index @returns {HTMLElement} */
  draw({ span, bytes, name, style, depth, label, text, remark }, index) {
    const line = element("div", "row");
    if (depth !== undefined) {
      line.style.setProperty("--depth", String(Math.min(depth, DEEPEST_INDENT)));
      line.append(element("span", "rails"), element("span", "fold"));
      if ((this.rows[index + 1]?.depth ?? 0) > depth) {
        line.ariaExpanded = "true";
        line.onclick = () => this.fold(line);
      }
    }
    if (label) line.append(element("span", "label", `${label}:`));
    line.append(element("span", `kind ${style}`, name));
    if (text) line.append(element("span", "", text));
    if (remark) line.append(element("span", "remark", remark));
    line.append(element("span", "offsets", `${bytes.start}..${bytes.end}`));
    line.onmouseenter = () => this.point(span);
    return line;
  }

  /** Hides what is under a node, or shows it again. @param {HTMLElement} line @returns {void} */
  fold(line) {
    line.ariaExpanded = String(line.ariaExpanded !== "true");
    let foldedAt = Infinity;
    this.rows.forEach(({ depth = 0 }, index) => {
      this.lines[index].hidden = depth > foldedAt;
      if (depth <= foldedAt) foldedAt = this.lines[index].ariaExpanded === "false" ? depth : Infinity;
    });
  }

  /** Marks the innermost row that holds a place in the input. @param {number} offset @returns {void} */
  reveal(offset) {
    this.view.querySelector(".current")?.classList.remove("current");
    const line = this.lines.findLast(({ hidden }, index) => {
      const [start, end] = this.rows[index].span;
      return !hidden && start <= offset && offset < end;
    });
    line?.classList.add("current");
    line?.scrollIntoView({ block: "nearest" });
  }
}
