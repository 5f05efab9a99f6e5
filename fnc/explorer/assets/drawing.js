// The decorated tree as a figure, for a tree that is small enough to have been drawn.

const SMALLEST_FIT = 0.72; // below this, labels can't be read, so the figure scrolls
const WIDEST_FIRST = 1600; // a wider figure is not the first thing shown
const EDGE = 90;

class Drawing {
  constructor(run) {
    this.run = run;
    this.selection = {};
    this.zoom = 1;
    this.figure = new Figure("tree");
    const { svg } = this.figure;
    this.isHandy = svg.viewBox.baseVal.width <= WIDEST_FIRST;
    this.symbols = svg.querySelectorAll("[data-vertex]"); // in preorder, as the nodes are
    this.element = el("div", { id: "drawing", tabindex: 0, role: "group", "aria-label": "Decorated tree" }, svg);
    new ResizeObserver(() => this.fit()).observe(this.element, { box: "border-box" });
    svg.addEventListener("click", ({ target }) => {
      const { box, vertex } = target.closest("[data-box], [data-vertex]")?.dataset ?? {};
      go(box ? `#run/value/${box}` : vertex ? `#run/node/${vertex}` : "#run");
    });
    const move = (next) => () => {
      const node = this.selection.node ? next(this.selection.node) : run.nodes[0];
      if (node) go(`#run/node/${node.id}`, true);
    };
    onKeys(this.element, {
      ArrowUp: move((node) => node.father),
      ArrowDown: move((node) => node.sons[0]),
      ArrowLeft: move((node) => node.father?.sons[node.position - 2]),
      ArrowRight: move((node) => node.father?.sons[node.position]),
    });
  }

  zoomBy(factor) {
    this.zoom = Math.max(0.15, Math.min(this.zoom * factor, 4));
    this.show(this.selection);
  }

  fit() {
    const { svg } = this.figure;
    const { width, height } = svg.viewBox.baseVal;
    const [across, down] = [(this.element.offsetWidth - 40) / width, (this.element.offsetHeight - 24) / height];
    const scale = this.zoom * Math.min(1.15, Math.max(SMALLEST_FIT, across), Math.max(0.8, down));
    Object.assign(svg.style, { width: `${width * scale}px`, height: `${height * scale}px` });
  }

  show(selection) {
    const { run, figure } = this;
    const { node, instance } = (this.selection = selection);
    const isPending = (id) => run.now(run.instances[id]).state === "pending";
    for (const [id, box] of figure.boxes) {
      box.classList.toggle("pending", isPending(id));
      this.showValue(run.instances[id], box.querySelector(".value"));
    }
    for (const arrow of figure.arrows) arrow.element.classList.toggle("pending", isPending(arrow.user));
    this.symbols.forEach((symbol, id) => symbol.classList.toggle("chosen", id === node?.id));
    figure.choose(instance?.id);
    const isOnCycle = (arrow) => instance.state === "cycle" && arrow.element.matches(".cycle");
    figure.light(instance ? (arrow) => arrow.user === instance.id || isOnCycle(arrow) : null);
    this.fit();
    const chosen = instance ? figure.boxes.get(instance.id) : this.symbols[node?.id ?? 0];
    this.reveal(chosen);
  }

  /** What is near an edge, or past it, comes to the middle, where its neighbours can be seen too. */
  reveal(part) {
    const [pane, { left, right, top, bottom }] = [this.element, part].map((each) => each.getBoundingClientRect());
    const shift = (low, high, start, end) => (low < start + EDGE || high > end - EDGE ? (low + high - start - end) / 2 : 0);
    this.element.scrollBy(shift(left, right, pane.left, pane.right), shift(top, bottom, pane.top, pane.bottom));
  }

  /** An earlier round of a fixpoint has another value, for which the box may be too narrow. */
  showValue(instance, label) {
    label.dataset.last ??= label.textContent;
    const isEarlier = instance.steps[0] <= this.run.step && this.run.step < instance.steps.at(-1);
    const room = Math.max(label.dataset.last.length, instance.attribute.length);
    label.textContent = isEarlier ? oneLine(this.run.now(instance).text, room) : label.dataset.last;
  }
}
