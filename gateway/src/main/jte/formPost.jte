@import dev.jeton.gateway.browser.page.Pages
@import java.util.Map
@param Pages.Frame frame
@param String action
@param Map<String, String> fields
@param String script
@template.layout(frame = frame, content = @`
  <form method="post" action="${action}">
    @for(Map.Entry<String, String> field : fields.entrySet())
      <input type="hidden" name="${field.getKey()}" value="${field.getValue()}">
    @endfor
    <button type="submit">${frame.texts().get("continue")}</button>
  </form>
  <script>$unsafe{script}</script>
`)
