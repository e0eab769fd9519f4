@import java.util.Optional
@import dev.jeton.gateway.browser.page.Pages
@param Optional<Pages.Notice> notice
@if(notice.flatMap(Pages.Notice::errorId).isPresent())
  <p class="quiet">If you ask for help, mention <code>${notice.get().errorId().get()}</code>.</p>
@endif
