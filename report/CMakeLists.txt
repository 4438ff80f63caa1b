natech_layer(report)
target_link_libraries(natech_report PUBLIC natech::io)
natech_embed(natech_report report.css src/page/report.css)
natech_embed(natech_report report.js src/page/report.js)
