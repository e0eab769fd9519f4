// The logout tokens and security events that are waiting for their receivers, or have failed.
import { card, clientLink, repeat, table, time, verdict } from './dom.js';

const channelOf = (receiver) => (receiver.channel === 'logout' ? 'Back-channel logout' : `Shared Signals${receiver.method ? `, by ${receiver.method}` : ''}`);

export async function deliveries({ main, admin, signal }) {
  await repeat(signal, async () => {
    const { receivers } = await admin('deliveries');
    const failures = receivers.flatMap((receiver) => receiver.failed.map((failure) => ({ ...receiver, ...failure })));
    main.replaceChildren(
      card('Receivers', table(receivers, {
        'Client': (receiver) => clientLink(receiver.clientId),
        'Channel': channelOf,
        'Status': (receiver) => receiver.status,
        'Waiting': (receiver) => verdict(!receiver.lastError, `${receiver.waiting}`),
        'Since': (receiver) => receiver.waitingSince && time(receiver.waitingSince),
        'Last error': (receiver) => receiver.lastError,
      }, 'Nothing is waiting, and there is no stream.')),
      card('Failed', table(failures.toSorted((one, other) => other.created.localeCompare(one.created)), {
        Time: (failure) => time(failure.created),
        Client: (failure) => clientLink(failure.clientId),
        Channel: channelOf,
        User: (failure) => failure.subject,
        Why: (failure) => failure.error,
      }, 'Nothing has failed.')));
  });
}
