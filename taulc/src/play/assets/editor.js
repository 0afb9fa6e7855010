// @ts-check
// A text field with colours, line numbers and a list of problems. Users' text only ever becomes text nodes.

/** @typedef {[number, number]} Span */
/** @typedef {{span: Span, style: string}} Color */
/** @typedef {{span: Span | null, severity: string, place: string, message: string, advice: string[]}} Problem */

/** @type {(tag: string, style: string, ...children: (Node | string)[]) => HTMLElement} */
export function element(tag, style, ...children) {
  const made = document.createElement(tag);
  made.className = style;
  made.append(...children);
  return made;
}

/** @type {<T extends HTMLElement = HTMLElement>(selector: string, within?: ParentNode) => T} */
export function find(selector, within = document) {
  return /** @type {never} */ (within.querySelector(selector));
}

/** What stands between backquotes is shown as code. @type {(text: string) => (Node | string)[]} */
function prose(text) {
  return text.split(/`(.+?)`/).map((part, index) => (index % 2 ? element("code", "", part) : part));
}

export class Editor {
  /** @param {HTMLElement} pane @param {() => void} onEdit */
  constructor(pane, onEdit) {
    this.pane = pane;
    /** @type {HTMLTextAreaElement} */
    this.field = find("textarea", pane);
    /** @type {Color[]} */
    this.colors = [];
    /** The text that `colors` belong to. */
    this.painted = "";
    this.field.addEventListener("input", () => {
      this.keepColors();
      onEdit();
    });
    // The field grows with its text, and it is the pane that scrolls.
    this.field.addEventListener("scroll", () => this.field.scrollTo(0, 0));
  }

  /** @returns {string} */
  get text() {
    return this.field.value;
  }

  /** Replaces the text as if the user had, so that it can be undone. @param {string} text @returns {void} */
  replace(text) {
    const { scrollTop } = find(".editor", this.pane);
    this.field.select();
    this.field.focus({ preventScroll: true });
    if (text.length > 20000 || !document.execCommand("insertText", false, text) || this.text !== text) this.load(text);
    find(".editor", this.pane).scrollTo(0, scrollTop);
  }

  /** @param {string} text @returns {void} */
  load(text) {
    this.field.value = text;
    this.field.dispatchEvent(new Event("input"));
  }

  /** Until the server answers, the text on either side of an edit keeps its colours. @returns {void} */
  keepColors() {
    const [old, text] = [this.painted, this.text];
    const shared = Math.min(old.length, text.length);
    let [head, tail] = [0, 0];
    while (head < shared && old[head] === text[head]) head++;
    while (tail < shared - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    const shift = text.length - old.length;
    /** @type {(color: Color) => Color[]} */
    const moved = ({ span: [start, end], style }) =>
      end <= head ? [{ span: [start, end], style }]
      : start >= old.length - tail ? [{ span: [start + shift, end + shift], style }]
      : [];
    this.paint(this.colors.flatMap(moved), []);
  }

  /** @param {Color[]} colors @param {Problem[]} problems @returns {void} */
  paint(colors, problems) {
    const text = this.text;
    [this.colors, this.painted] = [colors, text];
    const marks = problems.flatMap(({ span, severity }) => (span ? [{ span, style: severity }] : []));
    const edges = [...colors, ...marks].flatMap(({ span }) => span);
    const cuts = [...new Set([0, text.length, ...edges])].sort((left, right) => left - right);
    const sheet = document.createDocumentFragment();
    let next = 0;
    cuts.forEach((start, index) => {
      while (next < colors.length && colors[next].span[1] <= start) next++;
      const here = marks.filter(({ span }) => span[0] <= start && start < span[1]);
      if (colors[next]?.span[0] <= start) here.push(colors[next]);
      if (marks.some(({ span }) => span[0] === start && span[1] === start)) sheet.append(element("span", "gap"));
      sheet.append(element("span", here.map(({ style }) => style).join(" "), text.slice(start, cuts[index + 1])));
    });
    find(".paint", this.pane).replaceChildren(sheet, "\n");
    find(".numbers", this.pane).textContent = text.split("\n").map((_, index) => index + 1).join("\n");
    this.glow(null);
  }

  /** @param {Color[]} colors @param {Problem[]} problems @param {string} praise @returns {void} */
  show(colors, problems, praise) {
    this.paint(colors, problems);
    find(".problems", this.pane).replaceChildren(...problems.map((problem) => this.describe(problem)));
    const errors = problems.filter(({ severity }) => severity === "error").length;
    const [count, severity] = errors ? [errors, "error"] : [problems.length, "warning"];
    const verdict = find(".verdict", this.pane);
    verdict.className = `verdict ${count ? severity : "ok"}`;
    verdict.textContent = count ? `${count} ${severity}${count > 1 ? "s" : ""}` : praise;
  }

  /** @param {Problem} problem @returns {HTMLElement} */
  describe({ span, severity, place, message, advice }) {
    const lines = advice.map((line) => element("div", "", ...prose(line)));
    const row = element("button", `problem ${severity}`, element("b", "", place), ...prose(message), ...lines);
    row.onmouseenter = () => this.glow(span);
    row.onmouseleave = () => this.glow(null);
    row.onclick = () => {
      if (!span) return;
      this.field.focus({ preventScroll: true });
      this.field.setSelectionRange(...span);
    };
    return row;
  }

  /** Lights a stretch of the text up, and brings it into view. @param {Span | null} span @returns {void} */
  glow(span) {
    const layer = find(".glow", this.pane);
    if (!span) return layer.replaceChildren();
    const mark = element("mark", "", this.text.slice(...span));
    layer.replaceChildren(this.text.slice(0, span[0]), mark);
    mark.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}
