@import dev.jeton.gateway.browser.page.Texts
@param Texts.Sentence of
${of.before()}@if(!of.value().isEmpty())<strong>${of.value()}</strong>@endif${of.after()}