// The user's settings, for a quiet start.
export const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Light Modern",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.tips.enabled": false,
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "json.schemaDownload.enable": false,
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "workbench.editor.enablePreview": false,
  "workbench.editor.useModal": "off",
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  // No folder starts as trusted, so the tests run in Restricted Mode.
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
};
