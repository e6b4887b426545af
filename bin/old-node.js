// Lets the command load on a Node that is too old for it, just far enough to say so and pass the data on.
globalThis[Symbol.for("tqdm-node.old-node")] = true;

const MISSING = [
  [process, "getBuiltinModule", require],
  [
    Array.prototype,
    "toReversed",
    function () {
      return [...this].reverse();
    },
  ],
  [
    Array.prototype,
    "toSorted",
    function (order) {
      return [...this].sort(order);
    },
  ],
  [
    String.prototype,
    "isWellFormed",
    function () {
      return !/\p{Surrogate}/u.test(this);
    },
  ],
];
for (const [owner, name, value] of MISSING) if (!owner[name]) Object.defineProperty(owner, name, { value });
