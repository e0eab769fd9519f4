@import java.util.List
@import java.util.Optional
@import dev.jeton.gateway.browser.page.Pages
@import dev.jeton.gateway.realm.Upstream
@param Pages.Frame frame
@param Pages.Form form
@param String purpose
@param boolean takesPassword
@param String username
@param Optional<Pages.Notice> notice
@param List<Upstream> providers
@template.layout(frame = frame, content = @`
  <p class="quiet">${purpose}</p>
  @if(notice.isPresent())
    <p class="problem" role="alert">${notice.get().text()}</p>
  @endif
  <form method="post" action="${form.action()}">
    <input type="hidden" name="flow" value="${form.flow()}">
    @if(takesPassword)
      <label for="username">${frame.texts().get("login.username")}</label>
      <input id="username" name="username" value="${username}" autocomplete="username" autocapitalize="none" spellcheck="false" required autofocus="${username.isEmpty()}">
      <label for="password">${frame.texts().get("login.password")}</label>
      <input id="password" name="password" type="password" autocomplete="current-password" required autofocus="${!username.isEmpty()}">
      <button type="submit">${frame.texts().get("login.submit")}</button>
    @endif
    @for(Upstream provider : providers)
      <button type="submit" name="${provider.id().isEmpty() ? "upstream" : "provider"}" value="${provider.id().isEmpty() ? "yes" : provider.id()}" class="secondary" formnovalidate>${frame.view().text("login.upstream", provider.name())}</button>
    @endfor
  </form>
  @template.errorId(frame = frame, notice = notice)
`)
