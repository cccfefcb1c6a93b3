#!/usr/bin/env bash
# Uses the project as a newcomer would: npm start in a fresh copy, then an install from npm pack and from a git URL.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export SLUICE_HOME=$work/home npm_config_prefer_offline=true npm_config_audit=false npm_config_fund=false

mkdir "$work/source"
git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -T - -c | tar -x -C "$work/source"
cd "$work/source"
git init -q
git add -A
git -c user.name=ci -c user.email=ci@localhost commit -qm 'The working tree'

npm start | tail -1 | grep 'report.html'
test -s report.html
npm pack --silent --ignore-scripts --pack-destination "$work" > /dev/null

for origin in "$work"/sluice-pm-*.tgz "git+file://$work/source"; do
  cd "$(mktemp -d -p "$work")"
  echo '{ "type": "module" }' > package.json
  npm install --silent "$origin"
  PATH=$PWD/node_modules/.bin:$PATH bash -euo pipefail <<'END'
sluice example
sluice run 'read example.xes | discover | write model.png | align | write report.html' --timeout 120
sluice new miner mine
node --test mine.test.mjs > /dev/null
cat > use.ts <<'CODE'
import { createHost } from 'sluice-pm';
const host = await createHost({ plugins: ['mine.ts'] });
const { summary } = await host.chain('read example.xes | log-summary');
const cases: number = summary.cases;
if (cases !== 200) throw new Error(`${cases} cases`);
// @ts-expect-error
await host.run('no-such-plugin', {}).catch(() => {});
await host.close();
CODE
END
  node "$work/source/node_modules/typescript/bin/tsc" use.ts mine.ts --strict --skipLibCheck --module nodenext --target es2023
  node use.js
  echo "Works when installed from ${origin##*/}."
done

# The workbench's journeys, on the package that was installed last.
installed=$PWD/node_modules/sluice-pm/dist/sluice.js
cd "$work/source"
SLUICE_COMMAND=$installed SLUICE_FULL_TESTS=1 npm run --silent jest -- test/framework/workbench
