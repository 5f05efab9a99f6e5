// The source and its messages. A token leads to its place in the tree.

const SOURCE_ROW_HEIGHT = 20; // as in the style sheet
const LONGEST_ROW = 200; // characters

function messageLine(message, href) {
  const heading = el("b", `${message.line}:${message.column} ${message.severity}`);
  const notes = message.cause === null && message.notes.map((note) => el("div.soft", note));
  return el(`${href ? "a" : "div"}.message.${message.severity}`, { href }, heading, " ", message.text, notes);
}

class SourcePane {
  constructor(run) {
    this.run = run;
    this.rows = this.findRows();
    this.pieces = []; // the spans of the rows that have been in sight
    this.complaints = run.data.messages.map((message) => ({ ...message, offset: run.offsetOf(message) }));
    const settings = { id: "source", tabindex: 0, role: "group", "aria-label": "Source", scroll: () => this.split() };
    this.text = el("div.mono", settings, this.rows.map((row) => row.element));
    this.text.style.setProperty("--gutter", `${String(run.lineStarts.length).length + 1.5}ch`);
    this.text.addEventListener("click", ({ target }) => {
      if (target.dataset.node && getSelection().isCollapsed) go(`#run/node/${target.dataset.node}`);
    });
    new ResizeObserver(() => this.split()).observe(this.text);
    if (run.leaves.length) this.takeKeys();
    const messages = this.complaints.map((message) => this.message(message));
    const list = messages.length > 0 && el("div", { id: "messages" }, messages);
    this.element = el("div.pane", { id: "source-pane" }, el("div.bar", el("h3", "Source")), this.text, list);
  }

  /** Each is plain text until it comes in sight. A very long line takes several. */
  findRows() {
    const { characters, lineStarts } = this.run;
    return lineStarts.flatMap((lineStart, k) => {
      const lineEnd = (lineStarts[k + 1] ?? characters.length + 1) - 1;
      const isAfterLastLine = k > 0 && lineStart === characters.length;
      const length = isAfterLastLine ? 0 : Math.ceil((lineEnd - lineStart) / LONGEST_ROW) || 1;
      return Array.from({ length }, (_, part) => {
        const start = lineStart + part * LONGEST_ROW;
        const end = Math.min(start + LONGEST_ROW, lineEnd);
        return { start, end, element: el("div", { "data-line": part ? "" : k + 1 }, this.run.text(start, end)) };
      });
    });
  }

  rowAt(offset) {
    return this.rows[firstWhere(this.rows, ({ start }) => start > offset) - 1];
  }

  /** Gives the rows in sight a span for each token. */
  split() {
    const first = Math.floor(this.text.scrollTop / SOURCE_ROW_HEIGHT);
    const count = Math.ceil(this.text.clientHeight / SOURCE_ROW_HEIGHT);
    for (const row of this.rows.slice(Math.max(0, first - 2), first + count + 2)) this.piecesOf(row);
  }

  piecesOf(row) {
    if (row.pieces) return row.pieces;
    row.pieces = [];
    for (let start = row.start; start < row.end; start = row.pieces.at(-1).end) {
      const next = this.run.leafNear(start);
      const leaf = next?.start <= start && start < next.end ? next : undefined;
      const end = Math.min(row.end, leaf?.end ?? (next?.start > start ? next.start : Infinity));
      const span = el(leaf ? "span.token" : "span", { "data-node": leaf?.id }, this.run.text(start, end));
      row.pieces.push({ start, end, span });
    }
    for (const { offset, severity, text } of this.complaints) {
      const piece = this.rowAt(offset) === row && row.pieces.findLast(({ start }) => start <= offset);
      piece?.span?.classList.add(severity);
      piece?.span?.setAttribute("title", text);
    }
    fill(row.element, row.pieces.map((piece) => piece.span));
    this.pieces.push(...row.pieces);
    this.mark(row.pieces);
    return row.pieces;
  }

  mark(pieces) {
    const { node } = this;
    for (const { start, span } of pieces) span.classList.toggle("within", node?.start <= start && start < node.end);
  }

  message(message) {
    const leaf = this.run.leafNear(message.offset);
    const href = message.cause === null ? leaf && `#run/node/${leaf.id}` : `#run/value/${message.cause}`;
    return messageLine(message, href);
  }

  takeKeys() {
    const { run } = this;
    const move = (leaf) => leaf && go(`#run/node/${leaf.id}`, true);
    const here = () => firstWhere(run.leaves, (leaf) => leaf.end > (this.node?.start ?? 0));
    const line = (leaf) => run.lineOf(leaf?.start ?? Infinity);
    const startOfLine = (leaf) => run.leafNear(run.lineStarts[line(leaf) - 1]);
    const lineAbove = () => run.leaves[run.leaves.indexOf(startOfLine(run.leaves[here()])) - 1];
    onKeys(this.text, {
      ArrowRight: () => move(run.leaves[here() + (run.leaves[here()] === this.node)]),
      ArrowLeft: () => move(run.leaves[here() - 1]),
      ArrowDown: () => move(run.leaves[firstWhere(run.leaves, (leaf) => line(leaf) > line(run.leaves[here()]))]),
      ArrowUp: () => move(lineAbove() && startOfLine(lineAbove())),
    });
  }

  show({ node }) {
    this.node = node;
    this.mark(this.pieces);
    if (node) {
      const row = this.rowAt(node.start);
      const piece = this.piecesOf(row).find(({ end }) => end > node.start);
      (piece?.span ?? row.element).scrollIntoView({ block: "nearest", inline: "nearest" });
    }
    this.split();
  }
}
