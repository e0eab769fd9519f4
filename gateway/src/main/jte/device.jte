@import java.util.Optional
@import dev.jeton.gateway.browser.page.Pages
@param Pages.Frame frame
@param Pages.Form form
@param Optional<Pages.Notice> notice
@template.layout(frame = frame, content = @`
  @if(notice.isPresent())
    <p class="problem" role="alert">${notice.get().text()}</p>
  @endif
  <form method="post" action="${form.action()}">
    <input type="hidden" name="flow" value="${form.flow()}">
    <label for="user_code">${frame.texts().get("device.code")}</label>
    <input id="user_code" name="user_code" class="code" autocomplete="off" autocapitalize="characters" spellcheck="false" required autofocus>
    <button type="submit">${frame.texts().get("continue")}</button>
  </form>
  @template.errorId(frame = frame, notice = notice)
`)
