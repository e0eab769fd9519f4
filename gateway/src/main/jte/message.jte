@import dev.jeton.gateway.page.Pages
@param Pages.Frame frame
@param String text
@param String code
@template.layout(frame = frame, content = @`
  <p>${text}</p>
  @if(!code.isEmpty())
    <p class="quiet">Go back to the app and try again. If you ask for help, mention <code>${code}</code>.</p>
  @endif
`)
