@import dev.jeton.gateway.browser.page.Pages
@param Pages.Frame frame
@param Pages.Form form
@param String purpose
@param String username
@param String problem
@param String errorId
@param String upstream
@template.layout(frame = frame, content = @`
  <p class="quiet">${purpose}</p>
  @if(!problem.isEmpty())
    <p class="problem" role="alert">${problem}</p>
  @endif
  <form method="post" action="${form.action()}">
    <input type="hidden" name="flow" value="${form.flow()}">
    <label for="username">Username</label>
    <input id="username" name="username" value="${username}" autocomplete="username" autocapitalize="none" spellcheck="false" required autofocus="${username.isEmpty()}">
    <label for="password">Password</label>
    <input id="password" name="password" type="password" autocomplete="current-password" required autofocus="${!username.isEmpty()}">
    <button type="submit">Sign in</button>
    @if(!upstream.isEmpty())
      <button type="submit" name="upstream" value="yes" class="secondary" formnovalidate>Continue with ${upstream}</button>
    @endif
  </form>
@if(!errorId.isEmpty())
<p class="quiet">If you ask for help, mention <code>${errorId}</code>.</p>
@endif
`)
