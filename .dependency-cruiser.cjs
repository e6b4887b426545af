// Each folder of src/ may import only from the rows above its own. docs/development.md says what each is for.
const LAYERS = [
  ["system"],
  ["text"],
  ["progress"],
  ["run"],
  ["history"],
  ["format", "pipe", "evidence"],
  ["display"],
  ["remote"],
  ["options", "job-list"],
  ["runtime"],
  ["api"],
  ["integrations"],
  ["cli"],
];

const layerRules = LAYERS.flatMap((row, index) =>
  row.map((folder) => ({
    name: `layer-${folder}`,
    severity: "error",
    from: { path: `^src/${folder}/` },
    to: { path: "^src/", pathNot: `^src/(${[folder, ...LAYERS.slice(0, index).flat()].join("|")})/` },
  })),
);

module.exports = {
  forbidden: [
    ...layerRules,
    {
      name: "no-unknown-folder",
      severity: "error",
      from: {},
      to: { path: `^src/(?!index.ts|(${LAYERS.flat().join("|")})/)` },
    },
    { name: "no-cycle", severity: "error", from: {}, to: { circular: true } },
    { name: "no-unresolved", severity: "error", from: {}, to: { couldNotResolve: true } },
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "require", "node", "default"] },
  },
};
