@import dev.jeton.gateway.browser.page.Pages
@import dev.jeton.gateway.browser.page.StrangerNotice
@import java.util.List
@import java.util.Optional
@param Pages.Frame frame
@param Pages.Form form
@param String user
@param List<Pages.Permission> permissions
@param List<String> resources
@param String userCode
@param Optional<StrangerNotice> stranger
@template.layout(frame = frame, content = @`
  <p class="quiet">You are signed in as <strong>${user}</strong>.</p>
  @if(stranger.isPresent())
    <p class="caution">This app chose its own name, which nobody has checked.
      @if(stranger.get().publisher().isPresent())It is described at <strong>${stranger.get().publisher().get()}</strong>.@endif
      If you allow it, your access goes to <strong>${stranger.get().destination()}</strong>.
      @if(stranger.get().onThisDevice())That is a program on this device, so go on only if you have just started one that needs it.@endif
    </p>
  @endif
  @if(!userCode.isEmpty())
    <p>Go on only if you started this yourself, and your device shows this code:</p>
    <p class="code">${userCode}</p>
  @endif
  @if(permissions.isEmpty())
    <p>It asks to act in your name, with no particular permission.</p>
  @else
    <p>It asks to:</p>
    <ul>
      @for(Pages.Permission permission : permissions)
        <li>@if(permission.meaning().isEmpty())Use the permission <code>${permission.scope()}</code>@else${permission.meaning()}@endif</li>
      @endfor
    </ul>
  @endif
  @if(!resources.isEmpty())
    <p>At: ${String.join(", ", resources)}</p>
  @endif
  <form method="post" action="${form.action()}">
    <input type="hidden" name="flow" value="${form.flow()}">
    <button type="submit" name="decision" value="allow">Allow</button>
    <button type="submit" name="decision" value="deny" class="secondary">Deny</button>
  </form>
`)
