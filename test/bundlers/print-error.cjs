// Node would print the line of the source too, which in a minified bundle is most of the file.
process.on('uncaughtException', (error) => {
  console.log(JSON.stringify(`${error.name}: ${error.message}`));
  process.exit(0);
});
