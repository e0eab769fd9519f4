// Keys, nodes and regions.
import { card, code, element, repeat, table, time, verdict } from './dom.js';

const LAGGING_MS = 5000;

export async function keys({ main, admin }) {
  main.append(card('Keys', table((await admin('keys')).keys, {
    'Purpose': (key) => key.purpose,
    'Algorithm': (key) => key.algorithm,
    'Id': (key) => code(key.kid),
    'State': (key) => (key.state === 'active' ? verdict(true, key.state) : key.state),
    'Active from': (key) => time(key.activeFrom),
    'Region': (key) => key.region,
  }, 'There are none.'), element('p', { className: 'quiet' }, 'Rotate or withdraw a key with ', code('jeton keys'), '.')));
}

function lagOf(region) {
  if (region.retired) {
    return 'retired';
  }
  return region.lagMs === undefined ? verdict(false, 'not heard from') : verdict(region.lagMs < LAGGING_MS, `${(region.lagMs / 1000).toFixed(1)} s`);
}

export async function nodes({ main, admin, signal }) {
  await repeat(signal, async () => {
    const deployment = await admin('nodes');
    const unserved = deployment.unserved.length > 0 ? [{ partitions: deployment.unserved }] : [];
    main.replaceChildren(
      card('Processors', table([...deployment.nodes, ...unserved], {
        'Internal address': (node) => (node.address ? code(node.address) : verdict(false, 'no owner')),
        'Work': (node) => `${node.partitions.length === 1 ? 'partition' : 'partitions'} ${node.partitions.join(', ')}`,
      })),
      card('Other regions', table(deployment.regions, {
        'Region': (region) => region.name,
        'Replication lag': lagOf,
        'Problem': (region) => region.problem,
      }, 'There are none.')));
  });
}
