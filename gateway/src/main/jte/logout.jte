@import dev.jeton.gateway.browser.page.Pages
@param Pages.Frame frame
@param Pages.Form form
@param String user
@template.layout(frame = frame, content = @`
  <p>You are signed in as <strong>${user}</strong>. If you did not mean to sign out, close this page.</p>
  <form method="post" action="${form.action()}">
    <input type="hidden" name="flow" value="${form.flow()}">
    <button type="submit" name="decision" value="allow">Sign out</button>
  </form>
`)
