@import dev.jeton.gateway.browser.page.Pages
@import java.util.List
@param Pages.Frame frame
@param Pages.Form form
@param String user
@param List<Pages.Permission> permissions
@param List<String> resources
@param String userCode
@template.layout(frame = frame, content = @`
  <p class="quiet">You are signed in as <strong>${user}</strong>.</p>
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
