// Loaded before every test file, so that no test depends on the environment of whoever runs it.
process.env.TERM = "xterm";
for (const name of Object.keys(process.env)) if (/^(CI$|TQDM_|LC_|LANG|NO_COLOR)/.test(name)) delete process.env[name];
// The processes of a pool inherit these options, and a user's have no TypeScript loader.
if (process.env.NODE_TEST_CONTEXT) process.execArgv = [];
