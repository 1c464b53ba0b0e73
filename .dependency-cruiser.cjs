// Mutual recursion over schemas is the one circle allowed: within one folder, and of four files at most.
const RECURSION = {
  'src/validate': ['applicable', 'applicator-checks', 'lower', 'validators'],
  'src/emit/types': ['object-type', 'own-type', 'shape-type'],
};

const groups = Object.entries(RECURSION).map(([folder, files]) => {
  if (files.length > 4) throw new Error(`The circle in ${folder} has more than four files.`);
  return `^${folder}/(${files.join('|')})\\.ts$`;
});

module.exports = {
  forbidden: [
    { name: 'no-circle', severity: 'error', from: { pathNot: groups }, to: { circular: true } },
    ...groups.map((path) => ({
      name: 'no-wider-circle',
      severity: 'error',
      from: { path },
      to: { circular: true, pathNot: path },
    })),
  ],
  options: { includeOnly: '^src', tsPreCompilationDeps: true, tsConfig: { fileName: 'tsconfig.json' } },
};
