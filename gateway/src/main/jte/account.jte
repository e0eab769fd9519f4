@import dev.jeton.gateway.browser.page.AppView
@import dev.jeton.gateway.browser.page.ConsentPage
@import dev.jeton.gateway.browser.page.Pages
@import java.util.List
@import java.util.Optional
@param Pages.Frame frame
@param Pages.Form form
@param String user
@param Optional<String> ended
@param List<AppView> apps
@param String logout
@template.layout(frame = frame, content = @`
  <p class="quiet">@template.strong(of = frame.texts().sentence("signedInAs", user)) <a href="${logout}">${frame.texts().get("logout.submit")}</a></p>
  @if(ended.isPresent())
    <p class="caution" role="status">@template.strong(of = frame.texts().sentence("account.ended", ended.get()))</p>
  @endif
  @if(apps.isEmpty())<p>${frame.texts().get("account.none")}</p>@endif
  <form method="post" action="${form.action()}">
    <input type="hidden" name="flow" value="${form.flow()}">
    @for(AppView app : apps)
      <section class="app">
        <h2>${app.name()}</h2>
        <p class="quiet">${frame.view().text("account.since", app.since())} @if(app.unchecked())${frame.texts().get("consent.stranger")}@endif</p>
        <ul>
          @for(ConsentPage.Permission permission : app.permissions())@template.permission(frame = frame, permission = permission)@endfor
        </ul>
        <button type="submit" name="end" value="${app.id()}" class="secondary" aria-label="${frame.texts().get("account.end")}: ${app.name()}">${frame.texts().get("account.end")}</button>
      </section>
    @endfor
  </form>
`)
