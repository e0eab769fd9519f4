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
    <label for="user_code">The code that your device shows</label>
    <input id="user_code" name="user_code" class="code" autocomplete="off" autocapitalize="characters" spellcheck="false" required autofocus>
    <button type="submit">Continue</button>
  </form>
  @template.errorId(notice = notice)
`)
