@import dev.jeton.gateway.browser.page.ConsentPage
@import dev.jeton.gateway.browser.page.Pages
@param Pages.Frame frame
@param ConsentPage.Permission permission
<li>@if(permission.meaning().isEmpty())@template.code(of = frame.texts().sentence("consent.scope", permission.scope()))@else${permission.meaning().get()}@endif</li>
