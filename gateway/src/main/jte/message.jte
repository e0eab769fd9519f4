@import dev.jeton.gateway.browser.page.Pages
@import java.util.List
@import java.util.Map
@param Pages.Frame frame
@param String text
@param String code
@param List<Pages.Onward> onward
@template.layout(frame = frame, content = @`
<p>${text}</p>
@for(Pages.Onward way : onward)
@if(way.fields().isEmpty())
<p><a href="${way.url()}">${way.label()}</a></p>
@else
<form method="post" action="${way.url()}">
@for(Map.Entry<String, String> field : way.fields().entrySet())
<input type="hidden" name="${field.getKey()}" value="${field.getValue()}">
@endfor
<button type="submit">${way.label()}</button>
</form>
@endif
@endfor
@if(!code.isEmpty())
<p class="quiet">@if(onward.isEmpty())${frame.texts().get("error.goBack")} @endif @template.code(of = frame.texts().sentence("error.mention", code))</p>
@endif
`)
