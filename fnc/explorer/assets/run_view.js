// The source, the tree and the details side by side, and the steps of the evaluation.

class RunView {
  constructor() {
    const run = (this.run = new Run(DATA.run));
    this.source = new SourcePane(run);
    this.element = [this.source.element];
    if (!run.nodes.length) return; // nothing could be parsed: the messages say why
    this.selection = {};
    this.inspector = new Inspector(run);
    this.outline = new Outline(run);
    this.drawing = document.getElementById("figure-tree") && new Drawing(run);
    const trees = [this.drawing?.element, this.outline.element];
    const key = legend(el("span.badge.unasked", "never demanded"));
    const pane = el("div.pane", { id: "tree-pane" }, this.treeBar(), trees, key, this.stepBar());
    this.element.push(pane, this.inspector.element);
    for (const each of [this.source.text, ...trees]) each && onKeys(each, { Enter: () => this.inspector.enter() });
    this.useTree(this.drawing?.isHandy ? this.drawing : this.outline);
  }

  treeBar() {
    const choice = (label, tree) =>
      button(label, () => {
        this.useTree(tree);
        tree.show(this.selection);
      });
    const choices = this.drawing ? [["Drawing", this.drawing], ["Outline", this.outline]] : [];
    this.choices = new Map(choices.map(([label, tree]) => [tree, choice(label, tree)]));
    const change = ({ target }) => {
      this.outline.showsCopies = target.checked;
      this.outline.draw();
    };
    const box = el("input", { type: "checkbox", change });
    box.checked = this.outline.showsCopies;
    this.copies = el("label.small", box, "Show copies");
    const zoom = (sign, label, factor) => button(sign, () => this.drawing.zoomBy(factor), { "aria-label": label });
    this.zooms = el("span", zoom("−", "Smaller", 0.8), zoom("+", "Larger", 1.25));
    return el("div.bar", el("h3", "Decorated tree"), this.copies, this.zooms, [...this.choices.values()]);
  }

  useTree(tree) {
    this.tree = tree;
    this.copies.hidden = tree !== this.outline;
    this.zooms.hidden = tree === this.outline;
    for (const [each, choice] of this.choices) {
      each.element.hidden = each !== tree;
      choice.setAttribute("aria-pressed", each === tree);
    }
  }

  stepBar() {
    const { run } = this;
    const input = () => this.stepTo(this.slider.valueAsNumber);
    this.slider = el("input", { type: "range", min: 0, max: run.lastStep, "aria-label": "Step", input });
    this.counter = el("output.small", { id: "step" });
    this.backward = [button("Start", () => this.stepTo(0)), button("Back", () => this.stepBy(-1))];
    this.forward = [button("Step", () => this.stepBy(1)), button("End", () => go("#run/end", true))];
    return el("div.bar.foot", this.backward, this.forward, this.slider, this.counter);
  }

  stepBy(count) {
    this.stepTo(this.run.step + count);
  }

  stepTo(step) {
    if (step >= 0 && step <= this.run.lastStep) go(`#run/step/${step}`, true);
  }

  show(what, number) {
    const { run } = this;
    if (!this.tree) return;
    if (what === "end") run.step = run.lastStep;
    if (what === "step") run.step = Math.max(0, Math.min(parseInt(number) || 0, run.lastStep));
    const id = what === "step" ? run.data.stepInstances[run.step - 1] : what === "value" ? number : undefined;
    // A run that failed opens at the rule to blame.
    const isFirst = !this.hasShown && !what;
    const instance = run.instances[Number(id)] ?? (isFirst ? this.culprit() : undefined);
    this.hasShown = true;
    this.selection = { instance, node: instance?.node ?? (what === "node" ? run.nodes[Number(number)] : undefined) };
    for (const part of [this.source, this.tree, this.inspector]) part.show(this.selection);
    this.slider.value = run.step;
    this.counter.value = `step ${grouped(run.step)} of ${grouped(run.lastStep)}`;
    for (const each of this.backward) each.setAttribute("aria-disabled", run.step === 0);
    for (const each of this.forward) each.setAttribute("aria-disabled", run.step === run.lastStep);
  }

  culprit() {
    const causes = this.run.data.messages.map((message) => this.run.instances[message.cause]);
    return causes.find((instance) => instance && instance.state !== "computed");
  }
}
