const main = document.getElementById("api-docs");

window.SwaggerUIBundle({
  domNode: main,
  url: main.dataset.schema,
  // Otherwise the schema's address is sent to a validator on another host.
  validatorUrl: null,
  defaultModelsExpandDepth: -1,
  tagsSorter: "alpha",
});
