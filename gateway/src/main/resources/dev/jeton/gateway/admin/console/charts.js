// Bar charts of the last two minutes, and of the last hour.
import { card, element } from './dom.js';

const sum = (counts) => counts.reduce((total, count) => total + count);

function svg(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

/** Takes the values of each series by its class. A later series is drawn in front of an earlier one. */
function chart(title, summary, series, axis) {
  const all = Object.values(series);
  const top = Math.max(4, ...all.flat());
  const bars = Object.entries(series).map(([className, values]) => svg('g', { class: className },
    ...values.map((value, x) => svg('rect', { x, width: 0.8, y: top - value, height: value }))));
  return card([`${title} `, element('span', {}, summary)],
    svg('svg', { 'viewBox': `0 0 ${all[0].length} ${top}`, 'preserveAspectRatio': 'none', 'role': 'img', 'aria-label': `${title}: ${summary}` }, ...bars),
    element('div', { className: 'axis' }, [...axis, 'now'].map((label) => element('span', {}, label))));
}

export function bySecond(title, className, counts) {
  const summary = `${sum(counts).toLocaleString()} in 2 minutes, at most ${Math.max(...counts).toLocaleString()} a second`;
  return chart(title, summary, { [className]: counts }, ['2 min ago', '1 min ago']);
}

export function byMinute(minutes) {
  const of = (name) => minutes.map((minute) => minute[name]);
  const total = (name) => sum(of(name)).toLocaleString();
  const worst = (name) => `${(Math.max(...of(name)) / 1000).toLocaleString(undefined, { maximumSignificantDigits: 2 })} ms`;
  const axis = ['1 h ago', '30 min ago'];
  return [
    chart('Refusals at this gateway', `${total('refused')} of ${total('requests')} requests, and ${total('failed')} failed (red)`,
      { refused: minutes.map((minute) => minute.refused + minute.failed), failed: of('failed') }, axis),
    chart('Latency at this gateway', `median up to ${worst('medianMicros')}, p99 (pale) up to ${worst('p99Micros')}`,
      { p99: of('p99Micros'), median: of('medianMicros') }, axis),
  ];
}
