export default {
  extends: "stylelint-config-recommended",
  // The sheet is ordered by the parts of the page. This rule would have it ordered by the elements' names.
  rules: { "no-descending-specificity": null },
};
