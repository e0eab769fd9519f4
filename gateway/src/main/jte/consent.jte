@import dev.jeton.gateway.browser.page.ConsentPage
@import dev.jeton.gateway.browser.page.DetailsView
@import dev.jeton.gateway.browser.page.Pages
@import dev.jeton.gateway.browser.page.StrangerNotice
@import java.util.List
@import java.util.Optional
@param Pages.Frame frame
@param Pages.Form form
@param String user
@param List<ConsentPage.Permission> permissions
@param List<String> resources
@param List<String> claims
@param List<DetailsView> details
@param Optional<ConsentPage.Comparison> comparison
@param Optional<StrangerNotice> stranger
@template.layout(frame = frame, content = @`
  <p class="quiet">@template.strong(of = frame.texts().sentence("signedInAs", user))</p>
  @if(stranger.isPresent())
    <p class="caution">${frame.texts().get("consent.stranger")}
      @if(stranger.get().publisher().isPresent())@template.strong(of = frame.texts().sentence("consent.publisher", stranger.get().publisher().get()))@endif
      @template.strong(of = frame.texts().sentence("consent.destination", stranger.get().destination()))
      @if(stranger.get().onThisDevice())${frame.texts().get("consent.onThisDevice")}@endif
    </p>
  @endif
  @if(comparison.isPresent())
    <p>${frame.texts().get(comparison.get().textKey())}</p>
    @if(!comparison.get().code().isEmpty())<p class="code">${comparison.get().code()}</p>@endif
  @endif
  @if(permissions.isEmpty() && details.isEmpty())
    <p>${frame.texts().get("consent.nothing")}</p>
  @else
    <p>${frame.texts().get("consent.asks")}</p>
    <ul>
      @for(ConsentPage.Permission permission : permissions)
        @template.permission(frame = frame, permission = permission)
      @endfor
      @if(!claims.isEmpty())<li>${frame.view().text("consent.claims", String.join(", ", claims))}</li>@endif
      @for(DetailsView detail : details)
        <li>${detail.title()}
          <dl>@for(DetailsView.Row row : detail.rows())<dt>${row.name()}</dt><dd>${row.value()}</dd>@endfor</dl>
        </li>
      @endfor
    </ul>
  @endif
  @if(!resources.isEmpty())
    <p>${frame.view().text("consent.resources", String.join(", ", resources))}</p>
  @endif
  <form method="post" action="${form.action()}">
    <input type="hidden" name="flow" value="${form.flow()}">
    <button type="submit" name="decision" value="allow">${frame.texts().get("consent.allow")}</button>
    <button type="submit" name="decision" value="deny" class="secondary">${frame.texts().get("consent.deny")}</button>
    <button type="submit" name="decision" value="switch" class="link">${frame.texts().get("consent.switch")}</button>
  </form>
`)
