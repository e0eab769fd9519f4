@import java.util.Optional
@import dev.jeton.gateway.browser.page.Pages
@param Pages.Frame frame
@param Pages.Form form
@param String purpose
@param String username
@param Optional<Pages.Notice> notice
@param Optional<String> upstream
@template.layout(frame = frame, content = @`
  <p class="quiet">${purpose}</p>
  @if(notice.isPresent())
    <p class="problem" role="alert">${notice.get().text()}</p>
  @endif
  <form method="post" action="${form.action()}">
    <input type="hidden" name="flow" value="${form.flow()}">
    <label for="username">Username</label>
    <input id="username" name="username" value="${username}" autocomplete="username" autocapitalize="none" spellcheck="false" required autofocus="${username.isEmpty()}">
    <label for="password">Password</label>
    <input id="password" name="password" type="password" autocomplete="current-password" required autofocus="${!username.isEmpty()}">
    <button type="submit">Sign in</button>
    @if(upstream.isPresent())
      <button type="submit" name="upstream" value="yes" class="secondary" formnovalidate>Continue with ${upstream.get()}</button>
    @endif
  </form>
  @template.errorId(notice = notice)
`)
