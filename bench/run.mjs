// npm run bench [-- pipe library parallel eta commands]
const chosen = process.argv.slice(2);
for (const name of chosen.length > 0 ? chosen : ["pipe", "library", "parallel", "eta", "commands"])
  await import(`./${name}.mjs`);
