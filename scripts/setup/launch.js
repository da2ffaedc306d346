// What every npm script runs: installs and builds whatever is missing or stale, then starts the
// command. It is plain JavaScript, and imports no package, because at first there is none.
const [command, ...flags] = process.argv.slice(2);
const [major, minor] = process.versions.node.split('.').map(Number);
if (major === 20 ? minor < 19 : major === 22 ? minor < 2 : major < 22) {
  console.error(
    `mandelbench needs Node 20.19, or 22.2 or later, and this is ${process.versions.node}.`,
  );
  process.exit(1);
}

try {
  const { root, setUp } = await import('./set-up.js');
  const { groupsFor } = await import('./packages.js');
  // npm runs `build` itself, straight after it has installed the packages.
  await setUp(groupsFor(command, flags), { justInstalled: command === 'build' });
  if (command === 'build') await (await import('./build.js')).declareTypes(root);
} catch (error) {
  console.error(`Set-up failed: ${error instanceof Error ? error.message : error}`);
  process.exit(1);
}

if (command === 'test') {
  process.exit(await (await import('./tests.js')).runTests(flags));
} else if (command !== 'build' && command !== 'tools') {
  // npm runs a script in the package's folder, and paths start where the user typed them.
  if (process.env.npm_lifecycle_event === command && process.env.INIT_CWD)
    process.chdir(process.env.INIT_CWD);
  const entry = { targets: 'targets/main.js', schema: 'schema.js' }[command] ?? 'cli.js';
  await import(new URL(`../../dist/scripts/${entry}`, import.meta.url).href);
}

export {};
