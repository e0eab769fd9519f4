@import dev.jeton.gateway.browser.page.Pages
@import gg.jte.Content
@param Pages.Frame frame
@param Content content
<!DOCTYPE html>
<html lang="${frame.texts().language()}" dir="${frame.texts().direction()}">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${frame.title()}${frame.view().branding().name().map(name -> " · " + name).orElse("")}</title>
  @for(String stylesheet : frame.view().stylesheets())
    <link rel="stylesheet" href="${stylesheet}">
  @endfor
</head>
<body>
<main>
  @if(frame.view().logo().isPresent() || frame.view().branding().name().isPresent())
    <header class="brand">
      @if(frame.view().logo().isPresent())<img src="${frame.view().logo().get()}" alt="">@endif
      <span>${frame.view().branding().name().orElse("")}</span>
    </header>
  @endif
  <h1>${frame.title()}</h1>
  ${content}
</main>
</body>
</html>
