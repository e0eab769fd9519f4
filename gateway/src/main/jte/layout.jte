@import dev.jeton.gateway.browser.page.Pages
@import gg.jte.Content
@param Pages.Frame frame
@param Content content
<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${frame.title()}</title>
  <link rel="stylesheet" href="${frame.stylesheet()}">
</head>
<body>
<main>
  <h1>${frame.title()}</h1>
  ${content}
</main>
</body>
</html>
