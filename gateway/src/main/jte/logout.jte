@import dev.jeton.gateway.browser.page.Pages
@param Pages.Frame frame
@param Pages.Form form
@param String user
@template.layout(frame = frame, content = @`
  <p>@template.strong(of = frame.texts().sentence("signedInAs", user)) ${frame.texts().get("logout.text")}</p>
  <form method="post" action="${form.action()}">
    <input type="hidden" name="flow" value="${form.flow()}">
    <button type="submit" name="decision" value="allow">${frame.texts().get("logout.submit")}</button>
  </form>
`)
