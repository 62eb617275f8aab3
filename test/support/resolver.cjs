/** Lets jest find `x.ts` where the source imports `x.js`, as the built package needs it to. */
module.exports = (request, options) => {
  const ours = request.startsWith(".") && request.endsWith(".js") && !options.basedir.includes("node_modules");
  return options.defaultResolver(ours ? request.slice(0, -3) : request, options);
};
