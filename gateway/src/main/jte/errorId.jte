@import java.util.Optional
@import dev.jeton.gateway.browser.page.Pages
@param Pages.Frame frame
@param Optional<Pages.Notice> notice
@if(notice.flatMap(Pages.Notice::errorId).isPresent())
  <p class="quiet">@template.code(of = frame.texts().sentence("error.mention", notice.get().errorId().get()))</p>
@endif
