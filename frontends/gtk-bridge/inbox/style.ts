// GTK's dialect of CSS. Colours come from libadwaita, so they follow the light and the dark style.
export const STYLE = `
.source-row { padding: 8px 0 8px 4px; }
.tag { padding: 1px 7px; border-radius: 9px; background: alpha(currentColor, 0.1); }
.padded { padding: 12px; }
.timeline, .timeline > row, .timeline > row:hover { background: none; }
.timeline > row { padding: 6px 0; border-radius: 12px; }
.bubble { padding: 6px 10px 12px 14px; }
.bubble.reply { background: alpha(@accent_bg_color, 0.14); }
.bubble.draft { background: none; box-shadow: none; border: 1px dashed alpha(currentColor, 0.4); }
.bubble menubutton > button { min-height: 24px; min-width: 24px; padding: 0; }
.banner { padding: 6px 12px; min-height: 34px; background: alpha(@warning_bg_color, 0.22); }
.banner.update-question, .banner.calm { background: alpha(@accent_bg_color, 0.14); }
.update-release > button { background-image: radial-gradient(circle at 80% 20%, #26a269 4px, transparent 5px); }
.update-error > button { background-image: radial-gradient(circle at 80% 20%, white 1px, #e01b24 2px, #e01b24 5px, transparent 6px); }
.composer textview, .composer text { background: none; }
`;
