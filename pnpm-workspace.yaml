packages:
  - packages/*
  - apps/*
  - e2e
verifyDepsBeforeRun: install
onlyBuiltDependencies:
  - esbuild
ignoredBuiltDependencies:
  - msw
