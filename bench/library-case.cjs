// One measurement for library.mjs, in a fresh process.
const { setTimeout: sleep } = require("node:timers/promises");

const library = () => require("..");
// Only for the cases that loop over it: a heap this large slows everything else.
const hasItems = /^(?:bare|tqdm\(array\)|.*progress|ts-tqdm)$/.test(process.argv[2]);
const items = Array.from({ length: hasItems ? 2_000_000 : 0 }, (_, index) => ({ index }));
globalThis.gc();

function milliseconds(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function perItem(iterable, step = () => {}) {
  let sum = 0;
  const ms = milliseconds(() => {
    for (const item of iterable) {
      sum += item.index;
      step();
    }
  });
  return sum > 0 ? (ms * 1e6) / items.length : Number.NaN;
}

/** Every bar moves ten times a second. The first seconds, while V8 compiles, are left out. */
async function liveBars(count, options) {
  const bars = Array.from({ length: count }, () => new (library().Tqdm)({ total: 60, leave: false, ...options }));
  const move = async (rounds) => {
    for (let round = 0; round < rounds; round++) await sleep(101).then(() => bars.map((bar) => bar.update()));
    return process.cpuUsage();
  };
  const { user, system } = await move(30).then((before) => move(20).then(() => process.cpuUsage(before)));
  return (user + system) / 2000;
}

/** The cheapest loop there is, run once, on a `file` that claims to be a terminal. */
function perInteger(wrap) {
  const integers = Array.from({ length: 5_000_000 }, (_, index) => index & 1023);
  const iterable = wrap(integers);
  let sum = 0;
  const ms = milliseconds(() => {
    for (const integer of iterable) sum += integer;
  });
  return sum > 0 ? (ms * 1e6) / integers.length : Number.NaN;
}

/** CPU for each second in which every bar moves a hundred times. The first two seconds are left out. */
async function movingBars(bars, move) {
  setInterval(() => bars.forEach(move), 10);
  await sleep(2000);
  const before = process.cpuUsage();
  await sleep(4000);
  return cpuSince(before) / 4;
}

function cpuSince(before) {
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

const size = Number(process.argv[3]);
const many = (make) => Array.from({ length: size }, (_, index) => make(index));

const CASES = {
  idle: () => movingBars([], () => {}),
  moving() {
    const bars = many((index) => new (library().Tqdm)({ desc: `file ${index}`, total: 1e4 }));
    return movingBars(bars, (bar) => bar.update(3));
  },
  "moving peer"() {
    const { MultiBar, Presets } = require("cli-progress");
    const stack = new MultiBar({ fps: 10 }, Presets.shades_classic);
    const bars = many(() => stack.create(1e4, 0));
    return movingBars(bars, (bar) => bar.increment(3));
  },
  children() {
    const { Tqdm } = library();
    const before = process.cpuUsage();
    const parent = new Tqdm();
    for (const bar of many(() => new Tqdm({ total: 1, parent }))) bar.close();
    parent.close();
    return cpuSince(before);
  },
  label() {
    const { Tqdm } = library();
    const before = process.cpuUsage();
    new Tqdm({ desc: "é字".repeat(size / 2), total: 1 }).close();
    return cpuSince(before);
  },
  "bare integers": () => perInteger((integers) => integers),
  "tqdm(integers)": () =>
    perInteger((integers) => library().tqdm(integers, { file: { isTTY: true, columns: 80, write() {} } })),
  bare: () => perItem(items),
  "tqdm(array)": () => perItem(library().tqdm(items)),
  "ts-tqdm": () => perItem(require("ts-tqdm").tqdm(items)),
  progress() {
    const bar = new (require("progress"))(":bar :percent :eta", { total: items.length });
    return perItem(items, () => bar.tick());
  },
  "cli-progress"() {
    const bar = new (require("cli-progress").SingleBar)({});
    bar.start(items.length, 0);
    return perItem(items, () => bar.increment());
  },
  "update()"() {
    const bar = new (library().Tqdm)({ total: 1e8 });
    const ms = milliseconds(() => {
      for (let step = 0; step < 1e8; step++) bar.update();
    });
    return ms / 100;
  },
  "stale after fast steps turn to 50 ms"() {
    const bar = new (library().Tqdm)();
    // Ending on a frame is the worst case: the clock was just read.
    while (!bar.update() || bar.n < 5e6);
    const nap = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    const ms = milliseconds(() => {
      while (nap() && !bar.update());
    });
    return ms / 1000;
  },
  "1,000 live bars": () => liveBars(1000),
  "1,000 bars with no display": () => liveBars(1000, { display: "none" }),
};

Promise.resolve(CASES[process.argv[2]]()).then((result) => {
  console.log(`\nRESULT ${result}`);
  process.exit();
});
