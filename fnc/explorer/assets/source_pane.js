// The source and its messages. A token leads to its place in the tree.

function messageLine(message, href) {
  const heading = el("b", `${message.line}:${message.column} ${message.severity}`);
  const notes = message.cause === null && message.notes.map((note) => el("div.soft", note));
  return el(`${href ? "a" : "div"}.message.${message.severity}`, { href }, heading, " ", message.text, notes);
}

class SourcePane {
  constructor(run) {
    this.run = run;
    this.pieces = []; // spans in the order of the text, each within one line
    this.marked = [];
    this.text = el("div.mono", { id: "source", tabindex: 0, role: "group", "aria-label": "Source" }, this.lines());
    this.text.style.setProperty("--gutter", `${String(run.lineStarts.length).length + 1.5}ch`);
    this.text.addEventListener("click", ({ target }) => {
      if (target.dataset.node && getSelection().isCollapsed) go(`#run/node/${target.dataset.node}`);
    });
    if (run.leaves.length) this.takeKeys();
    const messages = run.data.messages.map((message) => this.message(message));
    const list = messages.length > 0 && el("div", { id: "messages" }, messages);
    this.element = el("div.pane", { id: "source-pane" }, el("div.bar", el("h3", "Source")), this.text, list);
  }

  lines() {
    const { run } = this;
    const lines = [el("div")];
    let offset = 0;
    const add = (end, leaf) => {
      while (offset < end) {
        const lineEnd = (run.lineStarts[lines.length] ?? Infinity) - 1;
        const stop = Math.min(end, lineEnd);
        if (stop > offset) {
          const span = el(leaf ? "span.token" : "span", { "data-node": leaf?.id }, run.text(offset, stop));
          this.pieces.push({ start: offset, end: stop, span });
          lines.at(-1).append(span);
        }
        if (lineEnd < end) lines.push(el("div"));
        offset = Math.min(end, lineEnd + 1);
      }
    };
    for (const leaf of run.leaves) {
      add(leaf.start);
      add(leaf.end, leaf);
    }
    add(run.characters.length);
    if (lines.length > 1 && !lines.at(-1).firstChild) lines.pop();
    return lines;
  }

  message(message) {
    const offset = this.run.offsetOf(message);
    const piece = this.pieces[firstWhere(this.pieces, ({ end }) => end > offset)] ?? this.pieces.at(-1);
    piece?.span.classList.add(message.severity);
    piece?.span.setAttribute("title", message.text);
    const leaf = this.run.leafNear(offset);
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
    for (const { span } of this.marked) span.classList.remove("within");
    const [first, last] = [node?.start, node?.end].map((offset) => firstWhere(this.pieces, ({ start }) => start >= offset));
    this.marked = this.pieces.slice(first, last);
    for (const { span } of this.marked) span.classList.add("within");
    this.pieces[first]?.span.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}
