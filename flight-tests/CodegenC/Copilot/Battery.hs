{-# LANGUAGE DataKinds #-}

-- | The twin of battery.yaml, in Copilot.
module Main (main) where

import Copilot.Compile.C99 (compile)
import qualified Copilot.Library.MTL as MTL
import Language.Copilot
import Prelude hiding (not, (&&), (++), (<), (>))

data Battery = Battery
  { temp :: Field "temp" Int16,
    volts :: Field "volts" (Array 3 Word16)
  }

instance Struct Battery where
  typename _ = "battery"
  toValues b = [Value typeOf (temp b), Value typeOf (volts b)]

instance Typed Battery where
  typeOf = Struct (Battery (Field 0) (Field (array [0, 0, 0])))

spec :: Spec
spec = do
  let pack = extern "pack" Nothing :: Stream Battery
      cells = extern "cells" Nothing :: Stream (Array 4 Float)
      armed = extern "armed" Nothing
      steps = [0] ++ (steps + 1) :: Stream Int64
      total = [0] ++ (total + mux armed 1 0) :: Stream Word32
  trigger "hot" (pack # temp > 50) [arg pack, arg cells, arg (pack # volts), arg total]
  trigger "sagging" (steps > 3 && MTL.alwaysBeen 0 3 steps 1 (cells .!! 1 < 3.5)) [arg (cells .!! 1)]
  trigger "disarmed" (not armed && ([False] ++ armed)) []

main :: IO ()
main = reify spec >>= compile "twin"
