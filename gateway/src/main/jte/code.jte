@import dev.jeton.gateway.browser.page.Texts
@param Texts.Sentence of
${of.before()}@if(!of.value().isEmpty())<code>${of.value()}</code>@endif${of.after()}