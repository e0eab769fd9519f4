// What the Helm chart has rendered, against Kubernetes's schemas. ChartTest runs it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

const manifests = JSON.parse(readFileSync(process.env.MANIFESTS));
const pods = manifests.flatMap((manifest) => manifest.spec?.template ?? []);
const selecting = (labels) => pods.filter((pod) => Object.entries(labels).every(([name, value]) => pod.metadata.labels[name] === value));
const ofKind = (kind) => manifests.filter((manifest) => manifest.kind === kind);

test('every manifest is valid', async () => {
  for (const manifest of manifests) {
    const models = await import(`kubernetes-models/${manifest.apiVersion}/${manifest.kind}`);
    new models[manifest.kind](manifest).validate();
  }
});

test('every pod is locked down, and has a disruption budget', () => {
  assert.ok(pods.length > 0);
  for (const { spec } of pods) {
    assert.deepEqual([spec.automountServiceAccountToken, spec.securityContext.runAsNonRoot, spec.securityContext.seccompProfile.type], [false, true, 'RuntimeDefault']);
    assert.deepEqual(spec.containers[0].securityContext, { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: ['ALL'] } });
  }
  assert.deepEqual(new Set(ofKind('PodDisruptionBudget').flatMap((budget) => selecting(budget.spec.selector.matchLabels))), new Set(pods));
});

test('the public Service reaches the pods that serve clients, and their probes speak what they do', () => {
  const variable = (pod, name) => pod.spec.containers[0].env.find((entry) => entry.name === name)?.value;
  const service = ofKind('Service').find(({ metadata }) => metadata.name === 'jeton');

  assert.deepEqual(selecting(service.spec.selector), pods.filter((pod) => variable(pod, 'JETON_ROLE') !== 'processor'));
  for (const pod of pods) {
    assert.equal(pod.spec.containers[0].readinessProbe.httpGet.scheme, variable(pod, 'JETON_TLS_CERT') ? 'HTTPS' : 'HTTP');
  }
});
