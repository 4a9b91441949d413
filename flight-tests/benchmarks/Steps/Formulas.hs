-- | Copilot's side of the step benchmark: @runghc Formulas.hs FORMULA N@ writes m.c and its headers.
module Main (main) where

import Copilot.Compile.C99 (compile)
import qualified Copilot.Library.MTL as MTL
import Language.Copilot
import System.Environment (getArgs)
import Prelude hiding (not, (&&), (++))
import qualified Prelude

formula :: String -> Int64 -> Stream Bool
formula name n = case name of
  "historically" -> historically p
  "since" -> since'
  "nested" -> historically since'
  _ -> p && not q
  where
    p = extern "p" Nothing
    q = extern "q" Nothing
    steps = [0] ++ (steps + 1)
    historically = MTL.alwaysBeen 0 n steps 1
    since' = MTL.since (n `Prelude.div` 2) n steps 1 p q

main :: IO ()
main = do
  [name, n] <- getArgs
  reify (trigger "fired" (formula name (read n)) []) >>= compile "m"
