// Makes a parent's count and total the sum of its children's.
import { Bar, ENGINE } from "./bar.js";
import { ChildBars } from "./child-bars.js";
import { processState } from "./process-state.js";

/** With more open children than this, adding them all up for each one that comes or goes would cost too much. */
const FEW_CHILDREN = 20;

const families = new WeakMap<Bar, ChildBars>();

/** For a bar with the option `parent`. */
export function attachToParent(child: Bar): void {
  const parent: unknown = Reflect.get(child.options.parent ?? {}, ENGINE);
  if (!(parent instanceof Bar))
    return processState.warnOnce(
      "a parent from another copy of the package gets no count; make both bars with one copy",
    );
  const children = childrenOf(parent);
  const showChange = (): void => (children.size <= FEW_CHILDREN ? parent.relabel() : parent.changed());
  child.view.look.parent = parent.id;
  child.attach({
    onOpen() {
      children.add(child, child.options.weight ?? undefined);
      // A sum of weights means nothing to the reader, unless the program has named its unit.
      parent.view.look.hidesCount = children.hasWeights && !parent.options.unit;
      showChange();
    },
    // A synchronous loop never lets the parent's timer fire.
    onMove() {
      if (!parent.isOpen || !parent.scheduler.takeIfDue("sum", parent.progress.elapsed)) return;
      children.collect();
      parent.check();
    },
    onClose() {
      children.remove(child);
      showChange();
    },
  });
}

function childrenOf(parent: Bar): ChildBars {
  const known = families.get(parent);
  if (known) return known;
  const { progress } = parent;
  const children = new ChildBars(progress, parent.options.fixedTotal === true);
  const collect = (): void => {
    if (parent.isOpen) children.collect();
  };
  families.set(parent, children);
  parent.attach({
    collect,
    onTick() {
      collect();
      progress.sample(progress.elapsed);
    },
    onTotal: () => children.setTotal(progress.total),
    hasFailed: () => children.failures > 0,
    onReset: () => children.restart(),
    // A sum of weighted shares has endless decimals, so it is rounded.
    decorate: (snapshot) =>
      children.hasWeights && !Number.isInteger(snapshot.n)
        ? { ...snapshot, exact: (Math.floor(snapshot.n * 100 + 1e-6) / 100).toFixed(2) }
        : snapshot,
  });
  return children;
}
